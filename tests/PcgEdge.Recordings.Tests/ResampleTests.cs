namespace PcgEdge.Recordings.Tests;

public class ResampleTests
{
    public static TheoryData<double, double> Ratios => new()
    {
        { 2000, 1000 }, { 4000, 1000 }, { 3000, 1000 }, { 44100, 1000 }, { 192000, 1000 }, { 11025, 2000 }, { 4001, 1000 },
        { 1003.7123456, 1000 }, { 360, 250 }, { 2000, 250 }, { 500, 1000 }, { 250, 8000 }, { 997.31234567, 4000 },
    };

    [Theory]
    [MemberData(nameof(Ratios))]
    public void A_tone_at_the_edge_of_the_passband_keeps_its_size_and_timing(double fromHz, double toHz)
    {
        double hertz = 0.39 * Math.Min(fromHz, toHz);
        Signal output = Signal.FromSamples(Waves.Sampled(fromHz, (int)fromHz, hertz), fromHz).Resample(toHz);

        Assert.Equal((int)fromHz / fromHz, output.DurationS, 0.5 / toHz);
        Waves.AssertClose(Waves.Sampled(toHz, (int)output.Length, hertz), output.ToArray(), 1e-4, margin: (int)(25 * toHz / Math.Min(fromHz, toHz)));
    }

    [Theory]
    [InlineData(2000, 1000)]
    [InlineData(4000, 1000)]
    [InlineData(44100, 1000)]
    [InlineData(1503.7123456, 1000)]
    [InlineData(360, 250)]
    public void Everything_above_the_new_Nyquist_frequency_is_80_dB_down(double fromHz, double toHz)
    {
        for (double hertz = toHz / 2; hertz < fromHz / 2; hertz = ((hertz - (toHz / 2)) * 1.5) + (toHz / 2) + 1)
        {
            float[] output = Signal.FromSamples(Waves.Sampled(fromHz, (int)(150 * fromHz / toHz), hertz), fromHz).Resample(toHz).ToArray();
            Waves.AssertClose(new float[output.Length], output, 0.5e-4, margin: 25);
        }
    }

    [Theory]
    [MemberData(nameof(Ratios))]
    public void A_flat_line_stays_flat_to_both_ends(double fromHz, double toHz)
    {
        float[] output = Signal.FromSamples([.. Enumerable.Repeat(2047f, (int)fromHz / 4)], fromHz).Resample(toHz).ToArray();

        Assert.Equal(2047, Assert.Single(output.Distinct()), 0.002);
    }

    [Theory]
    [MemberData(nameof(Ratios))]
    public void Any_split_of_the_reads_gives_the_same_samples(double fromHz, double toHz)
    {
        float[] input = Waves.Scaled(Waves.Codes((int)(40_000 * Math.Min(1, fromHz / toHz)), 1000));
        input[input.Length / 3] = float.NaN;
        Signal output = Signal.FromSamples(input, fromHz).Resample(toHz);
        float[] pieces = new float[output.Length];
        Random random = new(2);
        for (int start = 0, count; start < pieces.Length; start += count)
        {
            count = Math.Min(random.Next(1, 150), pieces.Length - start);
            output.Read(start, pieces.AsSpan(start, count));
        }

        Assert.Equal(output.ToArray(), pieces);
    }

    [Theory]
    [MemberData(nameof(Ratios))]
    public void A_gap_stays_where_it_is_and_disturbs_nothing_beside_it(double fromHz, double toHz)
    {
        float[] input = [.. Enumerable.Range(0, (int)fromHz).Select(i => i / fromHz is >= 0.4 and < 0.6 ? float.NaN : 100f)];
        float[] output = Signal.FromSamples(input, fromHz).Resample(toHz).ToArray();

        double slackS = 1.01 / Math.Min(fromHz, toHz);
        Assert.Equal(0.4, Array.FindIndex(output, float.IsNaN) / toHz, slackS);
        Assert.Equal(0.6, Array.FindLastIndex(output, float.IsNaN) / toHz, slackS);
        Assert.All(output.Where(float.IsFinite), sample => Assert.Equal(100, sample, 0.001));
    }

    [Fact]
    public void One_invalid_sample_spoils_one_output()
    {
        for (int at = 400; at < 404; at++)
        {
            float[] input = Waves.Sampled(4000, 1000);
            input[at] = float.NaN;
            Assert.Single(Signal.FromSamples(input, 4000).Resample(1000).ToArray(), float.IsNaN);
        }
    }

    [Theory]
    [MemberData(nameof(Ratios))]
    public void The_shortest_signals_are_resampled(double fromHz, double toHz)
    {
        for (int count = 0; count < 12; count++)
        {
            float[] output = Signal.FromSamples([.. Enumerable.Repeat(1f, count)], fromHz).Resample(toHz).ToArray();
            Waves.AssertClose([.. Enumerable.Repeat(1f, (int)Math.Round(count * toHz / fromHz))], output, 1e-5);
        }
    }

    [Fact]
    public void Wrong_rates_and_ranges_are_the_callers_error()
    {
        Signal signal = Signal.FromSamples(new float[10], 1000);

        Assert.Throws<ArgumentOutOfRangeException>(() => signal.Resample(0));
        Assert.Throws<ArgumentOutOfRangeException>(() => signal.Resample(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => signal.Slice(0, 0.005).Read(1, new float[5]));
    }
}
