using PcgEdge.Analysis.Dsp;

namespace PcgEdge.Analysis.Tests.Dsp;

/// <summary>Expected values are from SciPy: sosfreqz, sosfilt and sosfiltfilt of butter, cheby1 and ellip.</summary>
public class FilterTests
{
    private static readonly IirFilter EllipticBand = FilterDesign.Elliptic(3, 1, 40, new PassBand(25, 200), 1000);

    [Theory]
    [InlineData("butterworth", 2, 0, 50, new[] { 0.9992259, 0.9708437, 0.7071068, 0.2311779, 0.04746933, 0.002648351 })]
    [InlineData("chebyshev", 2, 0, 50, new[] { 0.9054482, 0.9683941, 0.8912509, 0.2561245, 0.0477786, 0.002605756 })]
    [InlineData("elliptic", 2, 0, 50, new[] { 0.592981, 0.7960553, 0.5623413, 0.08157778, 0.006554116, 0.009098591 })]
    [InlineData("butterworth", 5, 50, double.PositiveInfinity, new[] { 0.0003075398, 0.03028022, 0.7071068, 0.9996215, 0.9999999, 1 })]
    [InlineData("chebyshev", 5, 50, double.PositiveInfinity, new[] { 3.970902e-05, 0.005237635, 0.8912509, 0.9615745, 0.9108229, 0.9917128 })]
    [InlineData("elliptic", 5, 50, double.PositiveInfinity, new[] { 0.0081205, 0.004886179, 0.8912509, 0.9091317, 0.9339041, 0.9950037 })]
    [InlineData("butterworth", 3, 25, 200, new[] { 0.04750693, 0.7071068, 0.9995321, 0.9999262, 0.7071068, 0.009497348 })]
    [InlineData("chebyshev", 3, 25, 200, new[] { 0.0259099, 0.8912509, 0.9235582, 0.9506933, 0.8912509, 0.004828686 })]
    [InlineData("elliptic", 3, 25, 200, new[] { 3.453564e-05, 0.8912509, 0.9275504, 0.9540344, 0.8912509, 0.009997952 })]
    [InlineData("butterworth", 4, 25, 200, new[] { 0.01722922, 0.7071068, 0.9999542, 0.9999961, 0.7071068, 0.002011384 })]
    [InlineData("chebyshev", 4, 25, 200, new[] { 0.004860571, 0.8912509, 0.9890026, 0.9564825, 0.8912509, 0.0005171684 })]
    [InlineData("elliptic", 4, 25, 200, new[] { 0.004832781, 0.8912509, 0.9759942, 0.9437804, 0.8912509, 0.0041083 })]
    public void Gain_matches_SciPy(string family, int order, double lowHz, double highHz, double[] expected)
    {
        PassBand band = new(lowHz, highHz);
        IirFilter filter = family switch
        {
            "butterworth" => FilterDesign.Butterworth(order, band, 1000),
            "chebyshev" => FilterDesign.ChebyshevI(order, 1, band, 1000),
            _ => FilterDesign.Elliptic(order, order == 2 ? 5 : 1, 40, band, 1000),
        };

        Assert.All(new[] { 10, 25, 50, 100, 200, 400 }.Zip(expected), pair => Assert.Equal(pair.Second, filter.GainAt(pair.First), 1e-6));
    }

    [Fact]
    public void A_causal_pass_matches_SciPy() =>
        Reference.AssertProbes([0, 0.002243092, -0.7693131, -0.05930822, 0.01391117, 0.01865775], EllipticBand.Apply(Reference.Chirp));

    [Fact]
    public void A_zero_phase_pass_matches_SciPy() =>
        Reference.AssertProbes([-0.03758109, -0.06733265, -0.5197038, 0.00728742, 0.6129441, -0.006637244], EllipticBand.ApplyZeroPhase(Reference.Chirp));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(5)]
    public void A_short_offset_is_removed_without_a_transient(int length) =>
        Assert.Equal(new float[length], EllipticBand.ApplyZeroPhase([.. Enumerable.Repeat(3f, length)]), (a, b) => Math.Abs(a - b) < 1e-5);

    [Theory]
    [InlineData(200, 100)]
    [InlineData(0, 500)]
    [InlineData(0, double.PositiveInfinity)]
    public void An_impossible_band_is_refused(double lowHz, double highHz) =>
        Assert.Throws<ArgumentException>(() => FilterDesign.Butterworth(2, new PassBand(lowHz, highHz), 1000));
}
