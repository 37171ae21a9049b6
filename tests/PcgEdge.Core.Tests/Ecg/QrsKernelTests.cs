namespace PcgEdge.Core.Tests.Ecg;

public sealed class QrsKernelTests
{
    private static readonly double[] SlopeTaps = Convolve(Convolve([1, 1, 1, 1, 1], [1, 1, 1, 1]), [1, 0, 0, 0, -1]);
    private static readonly double[] CurveTaps = Convolve(SlopeTaps, [1, 0, 0, 0, 0, 0, -1]);

    [Fact]
    public void The_filter_equals_its_floating_point_definition_at_full_scale()
    {
        // The signs of the taps, reversed, draw the largest output there is.
        Random random = new(1);
        int[] samples = [.. CurveTaps.Reverse().Select(tap => Math.Sign(tap) * Sample.Max), 0, 0, .. Enumerable.Range(0, 4000).Select(_ => random.Next(2) == 0 ? Sample.Max : -Sample.Max)];
        double[] input = [.. samples.Select(sample => (double)sample)], slope = Convolve(input, SlopeTaps), curve = Convolve(input, CurveTaps);
        QrsFilter filter = new();

        for (int i = 0; i < samples.Length; i += 4)
        {
            Assert.Equal(Math.Abs(curve[i + 1]) + Math.Abs(curve[i + 3]), filter.Add(samples[i], samples[i + 1], samples[i + 2], samples[i + 3]));
            Assert.Equal(Math.Abs(slope[i + 1]), filter.Slope);
        }
    }

    [Theory]
    [InlineData(1, -35)]
    [InlineData(49.5, -50)]
    [InlineData(50.5, -50)]
    [InlineData(59.5, -50)]
    [InlineData(60.5, -50)]
    public void Wander_and_hum_are_far_below_the_pass_band(double hz, double mostDb)
    {
        static double Response(double hz)
        {
            int[] tone = TestEcg.Flat(4).WithHum(hz, 30_000).Samples;
            QrsFilter filter = new();
            return tone.Chunk(4).Select(frame => filter.Add(frame[0], frame[1], frame[2], frame[3])).ToArray().Skip(5).Average();
        }

        Assert.InRange(20 * Math.Log10(Response(hz) / Response(17)), -200, mostDb);
    }

    [Theory]
    [InlineData(3000)]
    [InlineData(1 << 22)]
    public void The_envelope_peaks_where_and_as_high_as_in_floating_point(int size)
    {
        int[] frames = [.. Enumerable.Range(0, 40).Select(i => (int)(size * Math.Exp(-0.5 * Math.Pow((i - 12.3) / 2, 2))))];
        double height = Convolve([.. frames.Select(value => (double)value)], [1, 2, 3, 4, 4, 4, 3, 2, 1]).Max();
        QrsEnvelope envelope = new();
        envelope.Reset();
        QrsCandidate candidate = new();

        int last = Array.FindIndex(frames, value => envelope.Add(value, value / 4));
        envelope.Take(candidate, (last + 1) * QrsEnvelope.FrameMs);

        // A frame's curvature stands for the signal 30 ms before the frame starts.
        Assert.Equal((12.3 * QrsEnvelope.FrameMs) - 30, candidate.TimeMs, tolerance: 1.5);
        Assert.Equal(Math.Log2(height), candidate.HeightQ8 / 256.0, tolerance: 0.1);
        Assert.Equal(2048.0 * frames.Sum() / 4 / height, candidate.Bluntness, tolerance: 12);
    }

    [Fact]
    public void The_logarithm_never_falls_and_is_within_a_tenth_of_an_octave()
    {
        int before = 0;
        for (long value = 256; value <= int.MaxValue; value += 1 + (value >> 10))
        {
            int octavesQ8 = Octaves.Of((int)value);
            Assert.InRange(Math.Log2(value) - (octavesQ8 / 256.0), -1e-9, 0.1);
            Assert.True(octavesQ8 >= before);
            before = octavesQ8;
        }
    }

    [Fact]
    public void Full_scale_input_gives_the_times_that_a_sixteenth_of_it_does()
    {
        // Bursts at the filter's best frequency, so that every sum is at its largest.
        TestEcg small = TestEcg.Flat(20).Map((ms, _) => ms % 800 < 160 ? 2047 * Math.Sign(Math.Sin(2 * Math.PI * 17 * (ms % 800) / 1000)) : 0);
        List<Report> reports = small.Run();

        Assert.Equal(25, reports.Count);
        Assert.Equal(reports, small.Map((_, value) => 16 * value).Run());
    }

    private static double[] Convolve(double[] signal, double[] taps) =>
        [.. Enumerable.Range(0, signal.Length + taps.Length - 1).Select(n => taps.Select((tap, k) => n - k >= 0 && n - k < signal.Length ? tap * signal[n - k] : 0).Sum())];
}
