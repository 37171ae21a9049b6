namespace PcgEdge.Recordings.Text.Timing;

/// <summary>The straight line through a time column, which tells evenly spaced rows from those that need resampling.</summary>
/// <param name="Step">The time from row to row.</param>
/// <param name="Doubt">How far the step may be out, as a share of it.</param>
/// <param name="IsEven">True when the stamps stray from the line no more than printing or batching them explains.</param>
internal sealed record TimeFit(double Step, double Doubt, bool IsEven)
{
    private const int RowsForResolution = 4096;
    private const int FinalRows = 64;

    public static TimeFit Of(TimeTrack track)
    {
        // Least squares, updated a row at a time about the running means so that long files lose no precision.
        (double rows, double meanTime, double covariance) = (0, 0, 0);
        Queue<double> lastTimes = new();
        foreach (double time in track.Times())
        {
            rows++;
            meanTime += (time - meanTime) / rows;
            covariance += rows / 2 * (time - meanTime);
            lastTimes.Enqueue(time);
            if (lastTimes.Count > RowsForResolution)
            {
                lastTimes.Dequeue();
            }
        }

        double step = covariance / (rows * ((rows * rows) - 1) / 12);
        (double lowest, double highest, long row) = (0, 0, 0);
        foreach (double time in track.Times())
        {
            double residual = time - (step * row++);
            (lowest, highest) = (Math.Min(lowest, residual), Math.Max(highest, residual));
        }

        // Stamps printed to so many significant digits, or kept as 32-bit floats, are coarsest at the end.
        double span = lastTimes.Last();
        double resolution = Math.Max(Resolution([.. lastTimes]), Resolution([.. lastTimes.TakeLast(FinalRows)]));
        double explained = Math.Max(1.2 * resolution, Math.Max(0.02 * step, 2.4e-7 * span));
        double stray = highest - lowest;
        return new TimeFit(step, (stray / span) + 1e-9, stray <= (track.IsCoarse ? Math.Max(explained, track.LongestStep) : explained));
    }

    /// <summary>The largest power of ten that divides every step, or 0.</summary>
    private static double Resolution(double[] times)
    {
        double[] steps = [.. times.Skip(1).Zip(times, (time, before) => time - before).Where(step => step > 0)];
        double coarsest = steps.Length == 0 ? 0 : Math.Pow(10, Math.Floor(Math.Log10(1.01 * steps.Min())));
        return ((double[])[coarsest, coarsest / 10, coarsest / 100])
            .FirstOrDefault(unit => steps.All(step => Math.Abs((step / unit) - Math.Round(step / unit)) < 0.01));
    }
}
