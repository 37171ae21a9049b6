using PcgEdge.Core;
using PcgEdge.Protocol;

namespace PcgEdge.Devices.Link;

/// <summary>What a header frame says.</summary>
internal sealed record DeviceHeader(Version Firmware, int PcgRateHz, int EcgRateHz, int ClipLow, int ClipHigh, int TickCostUs)
{
    public static DeviceHeader From(Frame frame)
    {
        int version = frame[HeaderPayload.FirmwareVersion], rates = frame[HeaderPayload.Rates], limits = frame[HeaderPayload.ClipLimits];
        return new DeviceHeader(
            new Version(version >> 16, version >> 8 & 0xFF, version & 0xFF), rates >> 12, rates & 0xFFF, limits >> 12, limits & 0xFFF,
            frame[HeaderPayload.TickCostUs]);
    }
}

/// <summary>What a status frame says.</summary>
internal sealed record DeviceStatus(int Run, int TimeWord, int State, int BatteryMv, int MainsHz, int LateTicks, int MissedTicks)
{
    public bool Running => (State & StatusPayload.Running) != 0;

    public bool StreamingOnly => (State & StatusPayload.StreamingOnly) != 0;

    public bool LeadOffPlus => (State & StatusPayload.LeadOffPlus) != 0;

    public bool LeadOffMinus => (State & StatusPayload.LeadOffMinus) != 0;

    /// <summary>A status that newer firmware has added is shown as noisy: not good, for a reason unknown here.</summary>
    public SignalStatus Signal => (SignalStatus)(State >> 16 & 0xF) is var signal && Enum.IsDefined(signal) ? signal : SignalStatus.Noisy;

    public int HeartRateBpm => State >> 8 & 0xFF;

    public int BeatCount => State & 0xFF;

    public static DeviceStatus From(Frame frame) => new(
        frame.Run, frame[StatusPayload.Time], frame[StatusPayload.State], frame[StatusPayload.Power] >> 8, frame[StatusPayload.Power] & 0xFF,
        frame[StatusPayload.LateTicks], frame[StatusPayload.MissedTicks]);
}

/// <summary>Unpacks a samples frame.</summary>
internal static class SampleFrames
{
    /// <summary>The payload is the time word and whole blocks, however many.</summary>
    public static int TicksIn(Frame frame) => (frame.WordCount - 1) / SamplesPayload.BlockWords * SamplesPayload.BlockTicks;

    public static SamplesEvent Unpack(Frame frame, long startMs)
    {
        short[] pcg = new short[TicksIn(frame)];
        short[] ecg = (frame[0] & SamplesPayload.NoEcg) != 0 ? [] : new short[pcg.Length / HeartMonitor.TicksPerEcgSample];
        for (int word = 0, pcgAt = 0, ecgAt = 0; pcgAt < pcg.Length; word++)
        {
            if (word % SamplesPayload.BlockWords != SamplesPayload.EcgWordInBlock)
            {
                Split(frame[1 + word], pcg, ref pcgAt);
            }
            else if (ecg.Length > 0)
            {
                Split(frame[1 + word], ecg, ref ecgAt);
            }
        }

        return new SamplesEvent(startMs, pcg, ecg);
    }

    private static void Split(int pair, short[] samples, ref int at)
    {
        samples[at++] = Decode(pair >> SamplesPayload.SampleBits);
        samples[at++] = Decode(pair & SamplesPayload.SampleMask);
    }

    private static short Decode(int code) => (short)(code == SamplesPayload.NoSample ? Sample.Invalid : code);
}
