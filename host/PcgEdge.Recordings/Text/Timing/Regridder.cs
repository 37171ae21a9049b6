using System.Runtime.InteropServices;
using PcgEdge.Recordings.Storage;

namespace PcgEdge.Recordings.Text.Timing;

/// <summary>Interpolates unevenly timed samples at an even rate, leaving NaN in gaps.</summary>
internal static class Regridder
{
    /// <summary>Writes <paramref name="length"/> samples, the first at time 0.</summary>
    /// <param name="points">The samples in order of time, which is counted in output samples.</param>
    /// <param name="longestBridged">The longest step that is interpolated across.</param>
    /// <param name="length">How many samples to write.</param>
    /// <param name="output">Receives them as floats.</param>
    public static void Run(IEnumerable<(double Time, float Value)> points, double longestBridged, long length, Spool output)
    {
        (double Time, float Value) none = (double.NegativeInfinity, float.NaN);
        (double Time, float Value) end = (double.PositiveInfinity, float.NaN);
        var (before, left, right, after) = (none, none, none, none);
        using IEnumerator<(double Time, float Value)> source = points.GetEnumerator();
        for (long time = 0; time < length; time++)
        {
            while (right.Time <= time)
            {
                (before, left, right, after) = (left, right, after, source.MoveNext() ? source.Current : end);
            }

            float value = Interpolate(before, left, right, after, time, longestBridged);
            output.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<float>(in value)));
        }
    }

    private static float Interpolate(
        (double Time, float Value) before, (double Time, float Value) left, (double Time, float Value) right, (double Time, float Value) after, double time, double longestBridged)
    {
        double width = right.Time - left.Time;
        (double fromLeft, double toRight) = (time - left.Time, right.Time - time);
        if (width > longestBridged || float.IsNaN(left.Value + right.Value))
        {
            // Beside a gap or an end, a sample stands for the half step around it; at the ends of a slow channel, for more.
            double reach = double.IsInfinity(width) ? longestBridged / 2 : 0.5;
            return Math.Min(fromLeft, toRight) > reach ? float.NaN : fromLeft <= toRight ? left.Value : right.Value;
        }

        double slope = ((double)right.Value - left.Value) / width;
        double line = left.Value + (fromLeft * slope);

        // A cubic through four points, in Newton's form. It would swing wildly if two of them were close together.
        (double widthBefore, double widthAfter) = (left.Time - before.Time, after.Time - right.Time);
        if (Math.Min(widthBefore, widthAfter) < 0.25 * width || Math.Max(widthBefore, widthAfter) > longestBridged || float.IsNaN(before.Value + after.Value))
        {
            return (float)line;
        }

        double curveBefore = (slope - (((double)left.Value - before.Value) / widthBefore)) / (widthBefore + width);
        double curveAfter = ((((double)after.Value - right.Value) / widthAfter) - slope) / (width + widthAfter);
        double twist = (curveAfter - curveBefore) / (after.Time - before.Time);
        return (float)(line - (fromLeft * toRight * (curveBefore + (twist * (time - before.Time)))));
    }
}
