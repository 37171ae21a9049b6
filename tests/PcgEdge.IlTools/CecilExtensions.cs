using Mono.Cecil;
using Mono.Cecil.Cil;

namespace PcgEdge.IlTools;

internal static class CecilExtensions
{
    /// <summary>Reads an assembly, finding what it references in its own folder, beside the running program or in the runtime.</summary>
    public static ModuleDefinition ReadModule(string path)
    {
        DefaultAssemblyResolver resolver = new();
        Array.ForEach(resolver.GetSearchDirectories(), resolver.RemoveSearchDirectory);
        resolver.AddSearchDirectory(Path.GetDirectoryName(Path.GetFullPath(path)));
        resolver.AddSearchDirectory(AppContext.BaseDirectory);
        return ModuleDefinition.ReadModule(path, new ReaderParameters { AssemblyResolver = resolver, InMemory = true });
    }

    public static Instruction[] BranchTargets(this Instruction instruction) => instruction.Operand switch
    {
        Instruction target => [target],
        Instruction[] targets => targets,
        _ => [],
    };

    public static IEnumerable<Instruction> Code(this MethodDefinition method) => method.HasBody ? method.Body.Instructions : [];

    /// <summary>The compiler's own attribute classes and array data, which hold no code that runs.</summary>
    public static bool IsCompilerSupport(this TypeDefinition type) =>
        type.FullName.StartsWith("<PrivateImplementationDetails>", StringComparison.Ordinal) ||
        type.CustomAttributes.Any(attribute => attribute.AttributeType.Name == "EmbeddedAttribute");
}
