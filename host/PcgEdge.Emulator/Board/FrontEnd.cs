using PcgEdge.Core;
using PcgEdge.Firmware;
using PcgEdge.Recordings;

namespace PcgEdge.Emulator.Board;

/// <summary>Everything wired to ADC1, and the converter itself: 12 bits, with noise, and blind below its dead zone.</summary>
internal sealed class FrontEnd(Recording patient, bool loops, Conditions conditions, int seed)
{
    private const float SupplyV = 3.3f;
    private const float BiasV = 1.3f;
    private const float SwingV = 1.05f;
    private const float DeadZoneV = 0.12f;
    private const float FullScaleV = 3.1f;
    private const int FullScale = 4095;
    private const float NoiseCounts = 2;
    private const float HumLevel = 0.2f;
    private const float ClippingGain = 20;
    private const double UsualBatteryV = 3.9;

    private static readonly float[] Noise = MakeNoise();

    private readonly Sensor _pcg = new(patient.Pcg, HeartMonitor.PcgRateHz, loops);
    private readonly Sensor? _ecg = patient.Ecg is null ? null : new(patient.Ecg, HeartMonitor.EcgRateHz, loops);
    private uint _random = (uint)seed * 2654435761u;
    private int _lastPcg = FullScale / 2;
    private int _lastEcg = FullScale / 2;
    private float _heldPcg;
    private float _heldEcg;

    public bool HasEcg => _ecg is not null;

    public int Convert(int gpio, double patientS) => gpio switch
    {
        Pins.PcgGpio => conditions.Has(FaultKind.StuckAdc) ? _lastPcg : _lastPcg = Digitise(PcgV(patientS)),
        Pins.EcgGpio => conditions.Has(FaultKind.StuckAdc) ? _lastEcg : _lastEcg = Digitise(EcgV(patientS)),
        Pins.BatteryGpio => Digitise((float)(conditions[FaultKind.Battery] ?? UsualBatteryV) / Pins.BatteryDivider),
        Pins.ButtonGpio => Digitise(conditions.Has(FaultKind.ButtonPress) ? 0 : SupplyV),
        Pins.LeadOffPlusGpio => Digitise(IsLeadOff ? SupplyV : 0),
        _ => Digitise(0),
    };

    private bool IsLeadOff => _ecg is null || conditions.Has(FaultKind.LeadOff);

    private static float[] MakeNoise()
    {
        Random random = new(1);
        return [.. Enumerable.Range(0, 4096).Select(_ =>
            (float)(NoiseCounts * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble())))];
    }

    /// <summary>A wire has no way to say "invalid", so where a recording does, its last value stands.</summary>
    private static float Hold(ref float held, float value) => float.IsFinite(value) ? held = value : held;

    private float PcgV(double patientS) =>
        BiasV + SwingV * (Hold(ref _heldPcg, _pcg.At(patientS)) * (conditions.Has(FaultKind.Clipping) ? ClippingGain : 1) + Hum(patientS));

    private float EcgV(double patientS) =>
        IsLeadOff ? SupplyV : BiasV + SwingV * (Hold(ref _heldEcg, _ecg!.At(patientS)) + Hum(patientS));

    private float Hum(double patientS) => conditions[FaultKind.Hum] is { } hz ? HumLevel * (float)Math.Sin(Math.Tau * hz * patientS) : 0;

    private int Digitise(float volts)
    {
        _random = _random * 1664525 + 1013904223;
        float counts = (volts - DeadZoneV) * (FullScale / (FullScaleV - DeadZoneV)) + Noise[_random >> 20] + 0.5f;
        return counts < 0 ? 0 : counts > FullScale ? FullScale : (int)counts;
    }
}
