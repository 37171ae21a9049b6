using Mono.Cecil;
using Mono.Cecil.Cil;

namespace PcgEdge.IlTools;

/// <summary>Examines an assembly that was compiled with <c>tests/NanoFramework.props</c>.</summary>
public static class NanoBuild
{
    /// <summary>How <see cref="References"/> names nanoFramework.CoreLibrary 1.17.11.</summary>
    public const string CoreLibrary = "mscorlib, Version=1.17.11.0, Culture=neutral, PublicKeyToken=c07d481e9758c731";

    /// <summary>The full names of the assemblies that it references.</summary>
    public static IReadOnlyList<string> References(string assemblyPath)
    {
        using ModuleDefinition module = CecilExtensions.ReadModule(assemblyPath);
        return [.. module.AssemblyReferences.Select(reference => reference.FullName)];
    }

    /// <summary>
    /// The methods that only one of two builds has, or whose instructions differ. When there are none, instructions counted
    /// in the desktop build are those that the device runs.
    /// </summary>
    public static IReadOnlyList<string> Differences(string nanoPath, string desktopPath, Func<string, bool>? comparesType = null)
    {
        Dictionary<string, string> nano = Listings(nanoPath, comparesType), desktop = Listings(desktopPath, comparesType);
        return [.. nano.Keys.Union(desktop.Keys).Where(method => nano.GetValueOrDefault(method) != desktop.GetValueOrDefault(method))];
    }

    private static Dictionary<string, string> Listings(string path, Func<string, bool>? comparesType)
    {
        using ModuleDefinition module = CecilExtensions.ReadModule(path);
        return module.GetTypes().Where(type => !type.IsCompilerSupport() && (comparesType?.Invoke(type.FullName) ?? true))
            .SelectMany(type => type.Methods).ToDictionary(method => method.FullName, method => string.Join('\n', method.Code().Select(Describe)));
    }

    // Array data is named by a hash of its bytes, but the type that holds it depends on the core library.
    private static string Describe(Instruction instruction) =>
        instruction is { OpCode.Code: Code.Ldtoken, Operand: FieldReference data } ? data.Name : instruction.ToString();
}
