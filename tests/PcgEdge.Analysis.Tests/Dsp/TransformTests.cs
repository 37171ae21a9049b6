using PcgEdge.Analysis.Dsp;

namespace PcgEdge.Analysis.Tests.Dsp;

/// <summary>Expected values are from PyWavelets' wavedec, waverec and threshold, NumPy's rfft and SciPy's eigvalsh.</summary>
public class TransformTests
{
    [Theory]
    [InlineData(true, new[] { 42, 42, 62 }, new[] { 1.60276, 1.751777, 2.998549, -0.02071778, 0.1257866, -0.001628475, 8.300308e-05, -0.09405069, 0.370745 })]
    [InlineData(false, new[] { 33, 33, 56 }, new[] { 2.58941, 2.134141, 2.573579, -0.08483884, -0.00647133, -0.001020245, -0.001319885, 0.7573016, 0.8893995 })]
    public void Coefficients_match_PyWavelets(bool coiflet, int[] lengths, double[] expected)
    {
        WaveletBands bands = (coiflet ? Wavelet.Coiflet4 : Wavelet.Daubechies6).Decompose(Reference.Chirp, 2);

        float[][] coarseFirst = [bands.Approximation, bands.Details[1], bands.Details[0]];
        Assert.Equal(lengths, coarseFirst.Select(band => band.Length));
        Reference.AssertClose(expected, coarseFirst.SelectMany(band => new[] { band[0], band[20], band[^1] }));
    }

    [Fact]
    public void An_approximation_matches_PyWavelets() =>
        Reference.AssertProbes([0.4028731, 0.561895, 0.4131868, 1.002937, 1.350243, 1.314293], Wavelet.Daubechies6.Approximation(Reference.Chirp, 3));

    [Fact]
    public void Denoising_matches_PyWavelets() => Reference.AssertProbes(
        [0.1910458, 0.2674295, -0.2495957, -0.5668606, 0.7460577, 0.8155339],
        Wavelet.Coiflet4.Denoise(Reference.Sampled(n => Math.Sin(0.2 * n) + 0.1 * Math.Sin(1.7 * n * n)), 2));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(100)]
    [InlineData(101)]
    public void Approximation_and_details_add_up_to_the_signal(int length)
    {
        float[] signal = Reference.Chirp[..length];
        foreach (Wavelet wavelet in new[] { Wavelet.Coiflet4, Wavelet.Daubechies6 })
        {
            Reference.AssertClose(signal.Select(value => (double)value), wavelet.Approximation(signal, 4).Zip(wavelet.Details(signal, 4), (low, high) => low + high));
        }
    }

    [Fact]
    public void A_power_spectrum_matches_NumPy()
    {
        float[] power = new PowerSpectrum(50, 64).Of(Reference.Chirp, 10).ToArray();

        Reference.AssertClose([501.3894, 191.9399, 11.23406, 6.214949, 0.005206699], [power[0], power[1], power[9], power[20], power[32]]);
    }

    [Fact]
    public void Eigenvalues_match_SciPy()
    {
        double[] matrix = [.. from i in Enumerable.Range(0, 5) from j in Enumerable.Range(0, 5) select Math.Cos((i + 1) * (j + 1)) + 1.0 / (1 + i + j)];
        double[] eigenvalues = new double[5];

        SymmetricEigen.Values(matrix, eigenvalues);

        Assert.Equal([-2.2623875883, -1.0715391422, 0.51350043698, 1.2296265117, 2.3871731238], eigenvalues, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Frame_means_are_centred_and_quantiles_go_by_rank()
    {
        Assert.Equal([1.5f, 3, 7], Series.FrameMeans([1, 2, 3, 4, 10], window: 3, hop: 2));
        Assert.Equal(4, Series.Quantile([10, 2, 4, 1, 3], 0.75));
    }
}
