using PcgEdge.Recordings;

namespace PcgEdge.Training.Neural;

/// <summary>Makes an endless, seeded series of training clips, no two alike.</summary>
internal sealed class ExampleMaker
{
    public const int Length = 8000;

    private const int MadeNoiseCount = 1200;

    private readonly Random _random;
    private readonly TrainingClips _clips;
    private readonly float[][] _madeNoises;
    private readonly double _augmentedShare;

    public ExampleMaker(TrainingClips clips, double augmentedShare, int seed)
    {
        (_clips, _augmentedShare, _random) = (clips, augmentedShare, new Random(seed));
        _madeNoises = [.. Enumerable.Range(0, MadeNoiseCount).Select(_ => MadeNoises.Make(_random))];
    }

    /// <summary>A clip, and whether its heart is just as the labellers heard it.</summary>
    public (Clip Clip, bool IsPlain) Next()
    {
        double kind = _random.NextDouble();
        bool isPlain = kind >= 0.17 && !_random.Chance(_augmentedShare);
        Clip clip = kind < 0.1 ? Heartless() : kind < 0.17 ? MadeHeart() : isPlain ? _clips.Cut(_random, 1, Length) : AugmentedHeart();
        if (_random.Chance(0.08))
        {
            Interrupt(clip);
        }

        if (_random.Chance(0.06))
        {
            // Lost samples, or the end of a short recording, which the network sees in the same way.
            int start = _random.Next(1500, Length), length = Math.Min(Length - start, _random.Chance(0.5) ? Length : (int)_random.LogBetween(5, 1500));
            clip.Samples.AsSpan(start, length).Fill(float.NaN);
            clip.States.AsSpan(start, length > 200 ? length : 0).Clear();
        }

        return (clip, isPlain);
    }

    private Clip AugmentedHeart()
    {
        double speed = _random.LogBetween(0.82, 1.25);
        Clip clip = _random.Chance(0.5) ? Retiming.Apply(_clips.Cut(_random, speed, Length * 3 / 2), _random, Length) : _clips.Cut(_random, speed, Length);
        if (_random.Chance(0.15))
        {
            MadeHearts.Accentuate(clip, _random);
        }

        Disturb(clip);
        return clip;
    }

    private Clip MadeHeart()
    {
        Clip clip = MadeHearts.Make(_random, Length);
        if (_random.Chance(0.7))
        {
            float[] floor = MadeNoises.Coloured(_random, Length);
            clip.Samples.Add(floor, clip.Samples.Rms() * _random.Decibels(-45, -5) / floor.Rms());
        }

        if (_random.Chance(0.4))
        {
            Disturb(clip);
        }

        return clip;
    }

    private void Disturb(Clip clip)
    {
        double level = clip.LabelledLevel();
        if (_random.Chance(0.15))
        {
            MadeHearts.AddMurmur(clip, _random, level);
        }

        if (_random.Chance(0.07))
        {
            MadeHearts.AddGallop(clip, _random, level);
        }

        if (_random.Chance(0.5))
        {
            float[] noise = _random.Next(10) switch
            {
                < 4 => Part(_random.Pick(_clips.Noises)),
                < 7 => MadeNoises.Coloured(_random, Length),
                < 8 => Part(_random.Pick(_clips.Speech)),
                _ => Part(_random.Pick(_madeNoises)),
            };
            clip.Samples.Add(noise, level * _random.Decibels(-16, 3) / Math.Max(noise.InBandRms(), 0.3 * noise.Rms()));
        }

        if (_random.Chance(0.75))
        {
            Stethoscopes.Colour(clip.Samples, _random);
        }

        Stethoscopes.Record(clip.Samples, _random);
    }

    private Clip Heartless()
    {
        float[] wave = HeartlessWave();
        if (_random.Chance(0.6))
        {
            float[] other = _random.Chance(0.7) ? MadeNoises.Coloured(_random, Length) : HeartlessWave();
            wave.Add(other, wave.Rms() * _random.Decibels(-40, -3) / other.Rms());
        }

        if (_random.Chance(0.4))
        {
            Stethoscopes.Colour(wave, _random);
        }

        if (_random.Chance(0.5))
        {
            Stethoscopes.Record(wave, _random);
        }

        return Clip.Heartless(wave);
    }

    private float[] HeartlessWave()
    {
        switch (_random.Next(20))
        {
            case < 3:
                return Part(_random.Pick(_clips.Speech));
            case < 5:
                return _clips.Background(_random, Length);
            case < 6:
                return MadeNoises.Coloured(_random, Length);
            case < 7:
                float[] hum = new float[Length];
                Stethoscopes.AddHum(hum, _random, _random.Chance(0.8) ? 1 : 0);
                return hum;
            default:
                return Part(_random.Pick(_madeNoises));
        }
    }

    // The stethoscope leaves the chest, or something drowns the heart, for part of the clip.
    private void Interrupt(Clip clip)
    {
        int length = _random.Next(1800, 5000), start = Math.Clamp(_random.Next(-2000, Length), 0, Length - length);
        float[] other = HeartlessWave()[..length];
        double gain = clip.Samples.InBandRms() * _random.Decibels(-25, 35) / other.Rms();
        clip.Samples.AsSpan(start, length).Clear();
        clip.Samples.Add(other, gain, start);
        clip.States.AsSpan(start, length).Fill(Clip.NoHeart);
    }

    private float[] Part(float[] wave) => wave.Play(_random.Next(Math.Max(wave.Length - Length, 1000)), _random.LogBetween(0.85, 1.18), Length);
}
