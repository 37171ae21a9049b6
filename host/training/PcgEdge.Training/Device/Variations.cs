using PcgEdge.Recordings;

namespace PcgEdge.Training.Device;

/// <summary>What the corpus lacks: other stethoscopes, extreme rates, very clean signals, and signals with no heart.</summary>
internal sealed class Variations(int seed)
{
    private const int RateHz = 1000;

    private readonly Random _random = new(seed);

    /// <summary>A recording at another tempo, through another frequency response, with noise, at a converter's resolution.</summary>
    public Example Disguise(Example example)
    {
        double tempo = Spread(0.8, 1.3);
        int[] source = example.Pcg;
        float[] signal = new float[(int)((source.Length - 2) / tempo)];
        float mean = (float)source.Average(), pole = (float)Between(0.3, 0.95), smooth = 0;
        int response = _random.Next(3);
        for (int i = 0; i < signal.Length; i++)
        {
            int at = (int)(i * tempo);
            float value = source[at] + ((float)((i * tempo) - at) * (source[at + 1] - source[at])) - mean;
            smooth = (pole * smooth) + ((1 - pole) * value);
            signal[i] = response == 0 ? value : response == 1 ? smooth : value - smooth;
        }

        AddNoise(signal, signal.Average(Math.Abs) * Spread(0.01, 0.6));
        StateInterval[] labels = [.. example.Labels.Select(row => row with { StartS = row.StartS / tempo, EndS = row.EndS / tempo })];
        return example with { Ecg = [], Labels = _random.Next(4) == 0 ? Interrupt(signal, labels) : labels, Pcg = Example.Quantise(signal, Spread(300, 25000)) };
    }

    /// <summary>Tone bursts in a heart's rhythm, at 35 to 220 bpm, steady or not.</summary>
    public Example Bursts()
    {
        float[] signal = new float[12 * RateHz];
        double cycleS = 60 / Spread(35, 220), unevenness = _random.Next(4) == 0 ? 0.45 : 0.05;
        double systoleS = Math.Min(0.256 * Math.Pow(cycleS / 0.6, 0.6) * Between(0.8, 1.15), Math.Min(0.52 * cycleS, 0.5));
        double s1S = Math.Min(Between(0.07, 0.14), 0.55 * systoleS), s2S = s1S * Between(0.6, 0.95);
        double s1Hz = Spread(30, 90), s2Hz = s1Hz * Spread(0.95, 2), s2Size = Spread(0.35, 2.3), attack = Between(0.15, 0.5);
        List<StateInterval> labels = [];
        for (double timeS = Between(0.15, 0.6); timeS + cycleS * 1.5 < 12;)
        {
            double s2StartS = timeS + systoleS + ((s1S - s2S) / 2);
            double nextS = timeS + systoleS + Math.Max(0.125, (cycleS - systoleS) * (1 + Between(-unevenness, unevenness)));
            AddBurst(signal, timeS, s1S, s1Hz, Spread(0.8, 1.2), attack);
            AddBurst(signal, s2StartS, s2S, s2Hz, s2Size * Spread(0.8, 1.2), attack);
            labels.AddRange([
                new(timeS, timeS + s1S, HeartState.S1), new(timeS + s1S, s2StartS, HeartState.Systole),
                new(s2StartS, s2StartS + s2S, HeartState.S2), new(s2StartS + s2S, nextS, HeartState.Diastole)]);
            timeS = nextS;
        }

        AddNoise(signal, Spread(0.0001, 0.2));
        return new Example("bursts", Example.Quantise(signal, Spread(500, 25000)), [], labels);
    }

    /// <summary>Steady noise, or noise with knocks at random times.</summary>
    public Example NoHeart()
    {
        float[] signal = new float[12 * RateHz];
        AddNoise(signal, 0.03);
        bool knocks = _random.Next(3) == 0;
        for (double timeS = 0; knocks && timeS < 11; timeS -= 0.4 * Math.Log(1 - _random.NextDouble()))
        {
            AddBurst(signal, timeS, Spread(0.02, 0.5), Spread(25, 300), Spread(0.05, 1), Between(0.05, 0.5));
        }

        return new Example(knocks ? "knocks" : "noise", Example.Quantise(signal, Spread(5, 25000)), [], [new(0, 12, HeartState.Diastole)]);
    }

    /// <summary>Puts noise, from very faint to very loud, in place of a stretch of the signal.</summary>
    private StateInterval[] Interrupt(float[] signal, StateInterval[] labels)
    {
        float[] noise = new float[Math.Min(signal.Length / 2, _random.Next(RateHz, 4 * RateHz))];
        AddNoise(noise, signal.Average(Math.Abs) * Spread(0.05, 40));
        int at = _random.Next(signal.Length - noise.Length);
        noise.CopyTo(signal, at);
        StateInterval gap = new((double)at / RateHz, (double)(at + noise.Length) / RateHz, HeartState.Diastole);
        return [.. labels.Where(row => row.EndS <= gap.StartS), gap, .. labels.Where(row => row.StartS >= gap.EndS)];
    }

    private void AddBurst(float[] signal, double startS, double lengthS, double hz, double size, double attack)
    {
        double phase = Between(0, Math.Tau);
        for (int i = 0, length = (int)(lengthS * RateHz); i < length; i++)
        {
            double along = (double)i / length;
            double window = Math.Sin(Math.PI / 2 * (along < attack ? along / attack : (1 - along) / (1 - attack)));
            signal[(int)(startS * RateHz) + i] += (float)(size * window * window * Math.Sin(phase + (Math.Tau * hz * i / RateHz)));
        }
    }

    private void AddNoise(float[] signal, double rms)
    {
        double pole = 1 - Spread(0.03, 1), gain = rms * Math.Sqrt(12 * (1 - (pole * pole))), noise = 0;
        for (int i = 0; i < signal.Length; i++)
        {
            noise = (pole * noise) + _random.NextDouble() - 0.5;
            signal[i] += (float)(gain * noise);
        }
    }

    private double Between(double low, double high) => low + ((high - low) * _random.NextDouble());

    private double Spread(double low, double high) => Math.Exp(Between(Math.Log(low), Math.Log(high)));
}
