using System.Collections.Concurrent;
using PcgEdge.Core;
using PcgEdge.Devices;
using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;

namespace PcgEdge.Station.Tests.Support;

/// <summary>A stethoscope that says exactly what a test tells it to, when it is told.</summary>
internal sealed class ScriptedSource : ISignalSource
{
    private const int BlockMs = 100;

    private static readonly SimulatedRecording Child = new SimulatedPatient { HeartRateBpm = 100 }.Record(70, 1000, 250);
    private static readonly short[] Pcg = Counts(Child.Recording.Pcg);
    private static readonly short[] Ecg = Counts(Child.Recording.Ecg!);

    private readonly BlockingCollection<(SourceEvent Event, TaskCompletionSource Taken)> _script = [];
    private readonly Random _random = new(1);
    private long _nowMs;

    public string Name => "scripted";

    /// <summary>Every PCG sample that was sent, in order.</summary>
    public List<short> Sent { get; } = [];

    public IEnumerable<SourceEvent> Read(CancellationToken cancellation)
    {
        foreach ((SourceEvent item, TaskCompletionSource taken) in _script.GetConsumingEnumerable(cancellation))
        {
            yield return item;
            taken.SetResult();
        }
    }

    /// <summary>Ends when the station has handled the event.</summary>
    public Task SendAsync(SourceEvent item)
    {
        TaskCompletionSource taken = new(TaskCreationOptions.RunContinuationsAsynchronously);
        _script.Add((item, taken));
        return taken.Task.WaitAsync(StationClient.Patience);
    }

    /// <summary>A child at 100 bpm, with the true sounds as the device's.</summary>
    /// <param name="seconds">For how long.</param>
    /// <param name="status">What the device says of it. Weak is a flat line with no sounds.</param>
    /// <param name="hiss">True to send only noise, whatever the device says.</param>
    public async Task PlayAsync(double seconds, SignalStatus status = SignalStatus.Good, bool hiss = false)
    {
        for (long endMs = _nowMs + (long)(1000 * seconds); _nowMs < endMs; _nowMs += BlockMs)
        {
            int at = (int)(_nowMs % Pcg.Length);
            short[] pcg = Array.ConvertAll(Pcg[at..(at + BlockMs)], count => (short)(hiss ? _random.Next(1500, 2500) : status == SignalStatus.Weak ? 2048 : count));
            Sent.AddRange(pcg);
            _ = SendAsync(new SamplesEvent(_nowMs, pcg, Ecg[(at / 4)..((at + BlockMs) / 4)]));
            foreach (StateInterval sound in Child.Labels.Where(row => status != SignalStatus.Weak && row.State is HeartState.S1 or HeartState.S2 && (int)(row.EndS * 10) == at / BlockMs))
            {
                long shiftMs = _nowMs - at;
                _ = SendAsync(new BeatEvent(sound.State == HeartState.S1 ? HeartEventKind.S1 : HeartEventKind.S2, shiftMs + (long)(1000 * sound.StartS), shiftMs + (long)(1000 * sound.EndS), 95));
            }

            await SendAsync(new StatusEvent(_nowMs, status, status == SignalStatus.Weak ? 0 : 100));
        }
    }

    public async Task CutAsync(int lengthMs)
    {
        await SendAsync(new ConnectionEvent(false, "Check the cable."));
        await SendAsync(new ConnectionEvent(true, "scripted 1"));
        await SendAsync(new GapEvent(_nowMs, lengthMs, "unplugged"));
        _nowMs += lengthMs;
    }

    public void Dispose() => _script.Dispose();

    private static short[] Counts(Signal signal) => Array.ConvertAll(signal.ToArray(), sample => (short)Math.Clamp(2048 + 2048 * sample, 0, 4095));
}
