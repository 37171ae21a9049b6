using PcgEdge.Analysis;
using PcgEdge.Analysis.Ecg;
using PcgEdge.Analysis.Scoring;
using PcgEdge.Cli.Running;
using PcgEdge.Recordings;

namespace PcgEdge.Cli.Evaluate;

/// <summary>Reads and analyses labelled records for a <see cref="Scoreboard"/>.</summary>
internal sealed class RecordScorer(Scoreboard board, ISegmenter method, ReadOptions reading, Terminal terminal)
{
    /// <summary>Recordings that could not be read. Their labels count as missed, so that a failure cannot raise a score.</summary>
    public int Unread { get; private set; }

    /// <summary>Does the slow work, on any thread. What it returns adds the outcome to the board, and must be called by one thread at a time.</summary>
    public Action Analyse(LabelledRecord record)
    {
        List<string> labelWarnings = [];
        IReadOnlyList<StateInterval>? states = record.StatesPath is null ? null : LabelFile.ReadStates(record.StatesPath, labelWarnings);
        IReadOnlyList<double>? beatsS = record.BeatsPath is null ? null : LabelFile.ReadBeats(record.BeatsPath, labelWarnings);
        Segmentation sounds = new(record.Input.Name, method.Name, 0) { Quality = SignalQuality.Unusable };
        IReadOnlyList<double> rPeaksS = [];
        InputException? unread = null;
        try
        {
            if (states is not null)
            {
                Recording recording = RecordingReader.Read(record.Input.Path, reading);
                sounds = method.Segment(board.Noise?.AddTo(recording) ?? recording);
            }

            if (beatsS is not null)
            {
                rPeaksS = RPeaks.Find(RecordingReader.ReadEcg(record.Input.Path, reading).Ecg);
            }
        }
        catch (InputException failure)
        {
            unread = failure;
        }

        return () =>
        {
            labelWarnings.ForEach(warning => terminal.Warn($"the labels of {record.Input.Path}: {warning}"));
            if (unread is not null)
            {
                Unread++;
                terminal.Error($"{unread.Message} Its labels count as missed.");
            }

            if (states is not null)
            {
                board.AddSounds(record, states, sounds);
            }

            if (beatsS is not null)
            {
                board.AddBeats(record, beatsS, rPeaksS);
            }
        };
    }
}
