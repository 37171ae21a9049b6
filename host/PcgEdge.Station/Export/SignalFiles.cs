using System.Text;
using PcgEdge.Analysis;
using PcgEdge.Recordings;
using PcgEdge.Station.Exams;
using PcgEdge.Station.Text;

namespace PcgEdge.Station.Export;

/// <summary>Writes an exam's recordings and labels as files for other programs.</summary>
internal static class SignalFiles
{
    /// <summary>Browsers refuse a WAV of under 3 kHz, and all take this rate.</summary>
    private const double ListeningRateHz = 8000;

    /// <param name="exams">Where the samples are.</param>
    /// <param name="exam">The exam.</param>
    /// <param name="wfdb">True for WFDB records, false for WAV.</param>
    /// <param name="create">Opens a file by its name; each is closed before the next is asked for.</param>
    public static void Write(ExamBook exams, Exam exam, bool wfdb, Func<string, Stream> create)
    {
        string stem = ExamNames.Stem(exam.Heading);
        foreach (Take take in exam.Takes())
        {
            Recording recording = exams.SamplesOf(take) with { Name = $"{stem}_{take.Site}" };
            if (wfdb)
            {
                WfdbWriter.Write(recording, create);
            }
            else
            {
                using Stream file = create(recording.Name + ".wav");
                WriteWav(file, recording);
            }

            TakeAnalysis analysis = take.Analysis!;
            WriteLabels(recording.Name + ".tsv", analysis);
            if (analysis.Sounds.Any(sound => sound.Original is not null))
            {
                WriteLabels(recording.Name + ".original.tsv", analysis with { Sounds = Corrections.Originals(analysis.Sounds) });
            }

            void WriteLabels(string name, TakeAnalysis labelled) =>
                WriteText(name, writer => LabelFile.WriteStates(writer, labelled.ToSegmentation(recording.Name, recording.DurationS).ToIntervals()));
        }

        WriteText(stem + ".md", writer => writer.WriteLine(
            (exam.Heading.Emulated ? Translation.English["emulated.exam"] + "\n\n" : "") + Segmentation.Disclaimer));

        void WriteText(string name, Action<TextWriter> write)
        {
            using StreamWriter writer = new(create(name), new UTF8Encoding(false)) { NewLine = "\n" };
            write(writer);
        }
    }

    /// <summary>The heart sounds, then the ECG if there is one. A file in other units than full scale is scaled to fit.</summary>
    public static void WriteWav(Stream stream, Recording recording) =>
        WavWriter.Write(stream, [.. new[] { recording.Pcg, recording.Ecg }.OfType<Signal>().Select(WithinFullScale)]);

    /// <summary>The heart sounds alone, as loud as they can be without one knock deciding the level.</summary>
    public static void WriteForListening(Stream stream, Recording recording)
    {
        Signal level = Signal.FromSamples(Levelled(recording.Pcg), recording.Pcg.RateHz);
        float[] samples = level.Resample(ListeningRateHz).ToArray();
        WavWriter.Write(stream, [Signal.FromSamples(Array.ConvertAll(samples, sample => float.IsNaN(sample) ? 0 : 0.9f * MathF.Tanh(sample)), ListeningRateHz)]);
    }

    /// <summary>The samples about their median, scaled so that all but the loudest few lie within ±1.</summary>
    public static float[] Levelled(Signal signal)
    {
        float[] samples = signal.ToArray();
        float[] sorted = Array.FindAll(samples, float.IsFinite);
        if (sorted.Length == 0)
        {
            return samples;
        }

        Array.Sort(sorted);
        int few = sorted.Length / 1000;
        float middle = sorted[sorted.Length / 2];
        float reach = Math.Max(middle - sorted[few], sorted[^(few + 1)] - middle);
        return Array.ConvertAll(samples, sample => (sample - middle) / (reach > 0 ? reach : 1));
    }

    private static Signal WithinFullScale(Signal signal)
    {
        float[] samples = signal.ToArray();
        float peak = samples.Where(float.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        return peak is <= 1 and > 1e-3f or 0 ? signal : Signal.FromSamples(Array.ConvertAll(samples, sample => 0.9f * sample / peak), signal.RateHz);
    }
}
