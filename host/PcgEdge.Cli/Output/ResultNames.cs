using PcgEdge.Recordings;

namespace PcgEdge.Cli.Output;

/// <summary>Gives each record a file of its own that is neither an input nor the labels beside one.</summary>
internal sealed class ResultNames(string folder, string extension, string? signature, IReadOnlyList<InputRecord> records)
{
    /// <summary>A name for each record's path. The second record of a name is NAME-2, and so on; letter case does not count.</summary>
    public static Dictionary<string, string> Distinct(IReadOnlyList<InputRecord> records)
    {
        HashSet<string> own = new(records.Select(record => record.Name), StringComparer.OrdinalIgnoreCase);
        Dictionary<string, int> lastNumber = new(StringComparer.OrdinalIgnoreCase);
        Dictionary<string, string> names = [];
        foreach (InputRecord record in records)
        {
            string name = record.Name;
            if (!lastNumber.TryAdd(name, 1))
            {
                do
                {
                    name = $"{record.Name}-{++lastNumber[record.Name]}";
                }
                while (!own.Add(name));
            }

            names[record.Path] = name;
        }

        return names;
    }

    /// <summary>The result's path for each record's path. Any but DIR/NAME.EXT is explained through <paramref name="warn"/>.</summary>
    public Dictionary<string, string> Assign(Action<string> warn)
    {
        InputGuard guard = new(records);
        Dictionary<string, string> names = Distinct(records), paths = [];
        HashSet<string> taken = new(names.Values, StringComparer.OrdinalIgnoreCase);
        foreach (InputRecord record in records)
        {
            string name = names[record.Path], path = PathOf(name);
            if (!guard.Allows(path, signature))
            {
                string kept = path;
                path = PathOf(Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? $"{name}.pcgedge" : $"{name}.pcgedge-{n}")
                    .First(other => !guard.IsInput(PathOf(other)) && taken.Add(other)));
                warn($"{kept} is an input or may hold its reference labels, so it is kept and the result goes to {path}");
            }
            else if (name != record.Name)
            {
                warn($"{record.Path}: another input is also named {record.Name}, so this result goes to {path}");
            }

            paths[record.Path] = path;
        }

        return paths;
    }

    private string PathOf(string name) => Path.Combine(folder, $"{name}.{extension}");
}
