using System.Reflection;
using System.Text.RegularExpressions;
using PcgEdge.Core;

namespace PcgEdge.Training.Device;

/// <summary>Writes the fitted model into the core's source, as the device has no files to load it from.</summary>
internal static class ModelSource
{
    public static void Write(string folder)
    {
        string costsPath = Path.Combine(folder, "Costs.cs"), costs = File.ReadAllText(costsPath);
        foreach (FieldInfo cost in typeof(Costs).GetFields(BindingFlags.Static | BindingFlags.NonPublic))
        {
            costs = Regex.Replace(costs, $@"\b{cost.Name} = -?\d+", $"{cost.Name} = {cost.GetValue(null)}");
        }

        File.WriteAllText(costsPath, costs);
        File.WriteAllText(Path.Combine(folder, "LobeWeights.cs"), $$"""
            namespace PcgEdge.Core;

            /// <summary>The network of <see cref="LobeScorer"/>, packed in lanes. host/training/train.sh writes this file.</summary>
            internal static class LobeWeights
            {
                internal static long OutputBias = {{LobeWeights.OutputBias}};

                internal static long[][] Units =
                {
            {{string.Join('\n', LobeWeights.Units.Select(Row))}}
                };
            }

            """);
    }

    private static string Row(long[] unit) =>
        $"        new long[]\n        {{\n{string.Concat(unit.Chunk(6).Select(words => $"            {string.Join(", ", words)},\n"))}        }},";
}
