using System.CommandLine;
using PcgEdge.Analysis;
using PcgEdge.Cli.Running;

namespace PcgEdge.Cli.Options;

/// <summary><c>--method</c> and its <c>--set</c>.</summary>
internal sealed class MethodOptions
{
    private readonly Option<string?> _method = Flag.Choice("--method", Methods.Names, $"How to find the sounds; the default is {Methods.Default}.");

    public MethodOptions(ToolCommand command)
    {
        command.Add(_method);
        Settings = new SettingOptions(command, () => Methods.Names.Select(name => (name, Methods.SettingsOf(name))));
    }

    public SettingOptions Settings { get; }

    /// <summary>The method that was asked for, or null.</summary>
    public string? Name(Invocation call) => call.Get(_method);

    public ISegmenter Create(Invocation call) => Settings.Apply(call, settings => Methods.Create(Name(call), settings));
}

/// <summary><c>--set NAME=VALUE</c>, with the settings listed in the help.</summary>
internal sealed class SettingOptions
{
    private readonly Option<string[]> _set = new("--set") { HelpName = "NAME=VALUE", Description = "One of the settings listed below. It may be repeated." };

    /// <param name="command">The command that takes the option.</param>
    /// <param name="groups">The settings under their titles; called only for the help.</param>
    public SettingOptions(ToolCommand command, Func<IEnumerable<(string Title, IReadOnlyList<SettingDescription> Settings)>> groups)
    {
        command.Add(_set);
        command.HelpSections.Add(() => string.Join("\n\n", groups().Where(group => group.Settings.Count > 0).Select(group => Describe(group.Title, group.Settings))));
    }

    /// <summary>Makes something from the settings. Its <see cref="ArgumentException"/> becomes a wrong call.</summary>
    public T Apply<T>(Invocation call, Func<IReadOnlyDictionary<string, string>, T> create)
    {
        Dictionary<string, string> settings = [];
        foreach (string given in call.Get(_set) ?? [])
        {
            string[] parts = given.Split('=', 2, StringSplitOptions.TrimEntries);
            settings[parts[0]] = parts.Length == 2 ? parts[1] : throw new UsageException($"--set takes NAME=VALUE, not '{given}'.");
        }

        try
        {
            return create(settings);
        }
        catch (ArgumentException wrong)
        {
            throw new UsageException(wrong.Message);
        }
    }

    private static string Describe(string title, IReadOnlyList<SettingDescription> settings)
    {
        int width = settings.Max(setting => setting.Name.Length + 1 + setting.Default.Length);
        return $"Settings of {title}, with their defaults:"
            + string.Concat(settings.Select(setting => $"\n  {(setting.Name + "=" + setting.Default).PadRight(width)}  {setting.Meaning} ({setting.Allowed})"));
    }
}
