namespace PcgEdge.Recordings.Compressed;

/// <summary>An audio file format that ffmpeg decodes.</summary>
/// <param name="Name">What users call it.</param>
/// <param name="Demuxer">What ffmpeg calls it.</param>
/// <param name="Extensions">Its usual extensions.</param>
/// <param name="Marks">What its first bytes may be, with '?' for any.</param>
internal sealed record AudioContainer(string Name, string Demuxer, string[] Extensions, string[] Marks)
{
    public static AudioContainer CompressedWav { get; } = new("compressed WAV", "wav", [], []);

    /// <summary>Only formats that hold their own samples: a playlist could make ffmpeg open other files.</summary>
    public static IReadOnlyList<AudioContainer> All { get; } =
    [
        new("MP3", "mp3", [".mp3"], ["ID3", "\xFF\xFB", "\xFF\xFA", "\xFF\xF3", "\xFF\xF2", "\xFF\xE3", "\xFF\xE2"]),
        new("M4A", "mov", [".m4a", ".mp4", ".3gp", ".3gpp", ".mov"], ["????ftyp"]),
        new("AAC", "aac", [".aac"], ["\xFF\xF1", "\xFF\xF9"]),
        new("OGG", "ogg", [".ogg", ".oga", ".opus"], ["OggS"]),
        new("FLAC", "flac", [".flac"], ["fLaC"]),
        new("AIFF", "aiff", [".aiff", ".aif", ".aifc"], ["FORM????AIF"]),
        new("CAF", "caf", [".caf"], ["caff\0"]),
        new("AMR", "amr", [".amr"], ["#!AMR"]),
        new("WebM", "matroska", [".webm", ".mka"], ["\u001AE\xDF\xA3"]),
        new("WMA", "asf", [".wma"], ["0&\xB2u"]),
        new("AU", "au", [".au"], [".snd"]),
        new("Wave64", "w64", [".w64"], ["riff."]),
        CompressedWav,
    ];

    public static AudioContainer? ByExtension(string extension) => All.FirstOrDefault(container => container.Extensions.Contains(extension));

    public static AudioContainer? ByContent(byte[] head) => All.FirstOrDefault(container =>
        container.Marks.Any(mark => head.Length >= mark.Length && mark.Zip(head).All(pair => pair.First == '?' || pair.First == pair.Second)));
}
