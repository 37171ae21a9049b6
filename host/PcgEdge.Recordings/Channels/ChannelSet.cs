namespace PcgEdge.Recordings.Channels;

/// <summary>Everything that a file holds, before the PCG and ECG are chosen from it.</summary>
internal sealed record ChannelSet(IReadOnlyList<Channel> Channels, IReadOnlyList<string> Warnings)
{
    /// <summary>For audio, whose channels share one scale, the size of a code step (0 for floating point); otherwise null.</summary>
    public double? AudioStep { get; init; }
}

/// <summary>One channel of a file.</summary>
/// <param name="Name">What the file calls it; may be empty.</param>
/// <param name="Signal">Its samples, or null when <see cref="Problem"/> says why there are none.</param>
internal sealed record Channel(string Name, Signal? Signal)
{
    public ChannelRole Role { get; init; } = ChannelRoles.Of(Name);

    /// <summary>Why it cannot be read. That matters only if it is wanted.</summary>
    public string? Problem { get; init; }

    /// <summary>A warning that applies only if the channel is used.</summary>
    public string? Warning { get; init; }
}
