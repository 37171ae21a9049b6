using System.Buffers.Binary;
using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using PcgEdge.Recordings.Channels;
using PcgEdge.Recordings.Storage;
using static System.FormattableString;

namespace PcgEdge.Recordings.Compressed;

/// <summary>Decodes compressed audio by running ffmpeg, which may open that one local file and nothing else.</summary>
/// <param name="searchPath">The folders in which to look for ffmpeg, as in the PATH variable.</param>
/// <param name="largestAtOwnRate">Decoded bytes beyond which a file is decoded again at a low rate, to spare the temporary folder.</param>
internal sealed partial class FfmpegReader(string? searchPath, long largestAtOwnRate = 256 << 20)
{
    private const int LongFileRateHz = 4000;

    // ffmpeg writes Sun's AU format: six big-endian words (mark, data offset, size, coding, rate, channels), then samples.
    private const int AuHeaderBytes = 24;

    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(60);

    public ChannelSet Read(string path, AudioContainer container)
    {
        // The current folder, where the recordings are, is never searched for a program.
        string program = (searchPath ?? "").Split(Path.PathSeparator).Select(folder => folder.Trim('"')).Where(Path.IsPathFullyQualified)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "ffmpeg.exe" : "ffmpeg")).FirstOrDefault(File.Exists)
            ?? throw new InputException(path, $"Reading {container.Name} needs ffmpeg, which is not on the PATH: install ffmpeg, or save the recording as an uncompressed WAV file.");
        return Decode(program, path, container, null) ?? Decode(program, path, container, LongFileRateHz)!;
    }

    /// <summary>The channels, or null when there is too much at the file's own rate.</summary>
    private ChannelSet? Decode(string program, string path, AudioContainer container, int? wantedRateHz)
    {
        using Process ffmpeg = Start(program, path, wantedRateHz);
        try
        {
            Log log = new();
            ffmpeg.ErrorDataReceived += (_, line) => log.Add(line.Data);
            ffmpeg.BeginErrorReadLine();
            using Timer watchdog = new(_ => Stop(ffmpeg), null, LongestSilence, Timeout.InfiniteTimeSpan);
            using Stream output = ffmpeg.StandardOutput.BaseStream;
            byte[] buffer = new byte[1 << 16];
            if (output.ReadAtLeast(buffer.AsSpan(0, AuHeaderBytes), AuHeaderBytes, throwOnEndOfStream: false) < AuHeaderBytes)
            {
                ffmpeg.WaitForExit();
                throw Undecodable(path, container, log);
            }

            (int skippedBytes, int rateHz, int channels) = (Word(1) - AuHeaderBytes, Word(4), Word(5));
            RecordingLimits.CheckChannels(path, channels);
            RecordingLimits.CheckRate(path, rateHz);
            using Spool spool = new(path);
            double bytesPerS = (double)sizeof(float) * channels * rateHz;
            for (int read; (read = output.Read(buffer)) > 0;)
            {
                watchdog.Change(LongestSilence, Timeout.InfiniteTimeSpan);
                spool.Write(buffer.AsSpan(0, read));
                RecordingLimits.CheckDuration(path, Math.Max(log.DeclaredS, (spool.Length - skippedBytes) / bytesPerS));
                if (rateHz > LongFileRateHz && Math.Max(spool.Length, log.DeclaredS * bytesPerS) > largestAtOwnRate)
                {
                    return null;
                }
            }

            ffmpeg.WaitForExit();
            long frames = (spool.Length - skippedBytes) / (sizeof(float) * channels);
            bool damaged = ffmpeg.ExitCode != 0 || log.FirstError is not null;
            if (frames < 0 || (damaged && frames == 0))
            {
                throw Undecodable(path, container, log);
            }

            ByteSource source = spool.Finish();
            return new ChannelSet(
                [.. Enumerable.Range(0, channels).Select(slot =>
                    new Channel("", new PackedSignal(source, new PackedLayout(SampleCoding.Float32BigEndian, skippedBytes, channels, slot), rateHz, frames)))],
                damaged ? [Invariant($"The file is damaged or cut short{log.Reason}; the {(double)frames / rateHz:0.###} s that could be decoded were read.")] : [])
            {
                AudioStep = 1.0 / 32768,
            };

            int Word(int index) => BinaryPrimitives.ReadInt32BigEndian(buffer.AsSpan(4 * index));
        }
        finally
        {
            Stop(ffmpeg);
        }
    }

    private static Process Start(string program, string path, int? rateHz)
    {
        // No shell is involved, and "file:" keeps a name such as "-i" or "http:x" a name.
        string[] arguments =
        [
            "-nostdin", "-hide_banner", "-nostats", "-loglevel", "level+info", "-threads", "1",
            "-protocol_whitelist", "file", "-format_whitelist", string.Join(',', AudioContainer.All.Select(container => container.Demuxer)),
            "-i", "file:" + Path.GetFullPath(path), "-map", "0:a:0", "-map_metadata", "-1",
            .. rateHz is null ? [] : (string[])["-ar", Invariant($"{rateHz}")],
            "-c:a", "pcm_f32be", "-f", "au", "pipe:1",
        ];
        try
        {
            return Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true, CreateNoWindow = true })!;
        }
        catch (Win32Exception error)
        {
            throw new InputException(path, $"Reading it needs ffmpeg, and {program} would not start.", error);
        }
    }

    private static void Stop(Process ffmpeg)
    {
        try
        {
            ffmpeg.Kill();
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception)
        {
            // It has ended already.
        }
    }

    private static InputException Undecodable(string path, AudioContainer container, Log log) =>
        new(path, $"It is not {container.Name} audio that ffmpeg can decode, or it is damaged{log.Reason}.");

    /// <summary>What matters in ffmpeg's messages, which arrive on another thread.</summary>
    private sealed partial class Log
    {
        private volatile int _declaredS;

        public string? FirstError { get; private set; }

        /// <summary>The length that the file declares, or 0 until it is known.</summary>
        public double DeclaredS => _declaredS;

        public string Reason => FirstError is null ? "" : $" (ffmpeg: {Excerpt.Quote(FirstError)})";

        public void Add(string? line)
        {
            if (ErrorLine().Match(line ?? "") is { Success: true } error)
            {
                FirstError ??= error.Groups[1].Value;
            }
            else if (DurationLine().Match(line ?? "") is { Success: true } duration)
            {
                _declaredS = duration.Groups.Values.Skip(1).Aggregate(0, (sum, part) => (60 * sum) + int.Parse(part.ValueSpan, CultureInfo.InvariantCulture));
            }
        }

        [GeneratedRegex(@"^(?:\[[^\]]*\] )*\[(?:error|fatal)\] (?:file:.*: )?(.*)")]
        private static partial Regex ErrorLine();

        [GeneratedRegex(@"^\[info\] {1,3}Duration: ([0-9]{1,5}):([0-9]{2}):([0-9]{2})")]
        private static partial Regex DurationLine();
    }
}
