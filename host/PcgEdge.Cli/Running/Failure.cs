using PcgEdge.Recordings;

namespace PcgEdge.Cli.Running;

/// <summary>The call was wrong: exit code 2. The message is fit to show.</summary>
internal sealed class UsageException(string message) : Exception(message);

/// <summary>The command cannot go on: exit code 1. The message is fit to show.</summary>
internal sealed class CommandException(string message, Exception? inner = null) : Exception(message, inner);

/// <summary>Whoever read standard output, such as <c>head</c>, has all that it wants.</summary>
internal sealed class PipeClosedException : Exception;

/// <summary>Turns an exception into a sentence.</summary>
internal static class Failure
{
    /// <param name="failure">What was thrown.</param>
    /// <param name="subject">The input being worked on, if there is one.</param>
    public static string Describe(Exception failure, string? subject = null)
    {
        string prefix = subject is null ? "" : subject + ": ";
        return failure switch
        {
            AggregateException { InnerException: { } first } => Describe(first, subject),
            InputException or CommandException => failure.Message,
            IOException or UnauthorizedAccessException or TimeoutException => prefix + failure.Message,
            OutOfMemoryException => prefix + "there is not enough memory. Try --jobs 1.",
            _ => $"{prefix}a fault in PcgEdge itself, which is worth reporting: {failure.Message} ({failure.GetType().Name} in {failure.TargetSite?.DeclaringType?.Name})",
        };
    }

    /// <summary>True for a full disk or quota, on Linux, macOS and Windows.</summary>
    public static bool IsDiskFull(Exception failure) => failure is IOException { HResult: 28 or 69 or 122 or unchecked((int)0x80070070) or unchecked((int)0x80070027) };
}
