using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace PcgEdge.Cli.Options;

/// <summary>Options that check their value and say in plain words what they take. One that was not given is null.</summary>
internal static class Flag
{
    public static Option<double?> Number(string name, string valueName, double min, double max, string description) => new(name)
    {
        Description = description,
        HelpName = valueName,
        CustomParser = result => double.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value >= min && value <= max
            ? value
            : Refuse<double?>(result, name, FormattableString.Invariant($"a number from {min} to {max}")),
    };

    public static Option<int?> Whole(string name, string valueName, int min, int max, string description) => new(name)
    {
        Description = description,
        HelpName = valueName,
        CustomParser = result => int.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out int value) && value >= min && value <= max
            ? value
            : Refuse<int?>(result, name, FormattableString.Invariant($"a whole number from {min} to {max}")),
    };

    /// <summary>One of some words, in any letter case.</summary>
    public static Option<string?> Choice(string name, IReadOnlyList<string> choices, string description) => new(name)
    {
        Description = $"{description} One of: {string.Join(", ", choices)}.",
        CustomParser = result => choices.FirstOrDefault(choice => choice.Equals(result.Tokens[0].Value, StringComparison.OrdinalIgnoreCase))
            ?? Refuse<string?>(result, name, "one of " + string.Join(", ", choices)),
    };

    /// <summary>Any text but the empty one, which is what an unset shell variable gives.</summary>
    public static Option<string?> Text(string name, string valueName, string description) => new(name)
    {
        Description = description,
        HelpName = valueName,
        CustomParser = result => result.Tokens[0].Value is { Length: > 0 } text && !text.StartsWith("--", StringComparison.Ordinal) ? text : Refuse<string?>(result, name, valueName),
    };

    /// <summary>Keeps an argument from taking a mistyped option for a path.</summary>
    public static Argument<T> Paths<T>(string name, ArgumentArity arity, string description)
    {
        Argument<T> argument = new(name) { Description = description, Arity = arity };
        argument.Validators.Add(result =>
        {
            if (result.Tokens.FirstOrDefault(token => token.Value.Length == 0 || (token.Value[0] == '-' && !Path.Exists(token.Value))) is { } wrong)
            {
                result.AddError(wrong.Value.Length == 0 ? $"{name} is empty." : $"There is no option '{wrong.Value}'.");
            }
        });
        return argument;
    }

    private static T? Refuse<T>(ArgumentResult result, string name, string wanted)
    {
        result.AddError($"{name} takes {wanted}, not '{result.Tokens[0].Value}'.");
        return default;
    }
}
