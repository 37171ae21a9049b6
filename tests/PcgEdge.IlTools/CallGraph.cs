using Mono.Cecil;

namespace PcgEdge.IlTools;

/// <summary>Which methods of a module can run after construction.</summary>
internal sealed class CallGraph
{
    private readonly HashSet<MethodDefinition> _runsLater;

    public CallGraph(ModuleDefinition module)
    {
        MethodDefinition[] methods = [.. module.GetTypes().SelectMany(type => type.Methods)];
        HashSet<MethodDefinition> constructing = ReachedFrom(methods.Where(method => method.IsConstructor), _ => true);
        _runsLater = ReachedFrom(
            methods.Where(method => !method.IsConstructor && (!constructing.Contains(method) || IsOpenToOthers(method))),
            callee => !callee.IsConstructor);
    }

    /// <summary>The given methods and those of the same module that they call, directly or not.</summary>
    public static HashSet<MethodDefinition> ReachedFrom(IEnumerable<MethodDefinition> roots, Func<MethodDefinition, bool> follows)
    {
        HashSet<MethodDefinition> reached = [.. roots];
        Stack<MethodDefinition> pending = new(reached);
        while (pending.TryPop(out MethodDefinition? method))
        {
            foreach (MethodDefinition callee in method.Code().Select(instruction => instruction.Operand).OfType<MethodDefinition>())
            {
                if (follows(callee) && reached.Add(callee))
                {
                    pending.Push(callee);
                }
            }
        }

        return reached;
    }

    /// <summary>True for a constructor, and for a helper that nothing but constructors calls.</summary>
    public bool RunsOnlyDuringConstruction(MethodDefinition method) => !_runsLater.Contains(method);

    private static bool IsOpenToOthers(MethodDefinition method) =>
        method.IsVirtual || (method is { IsPrivate: false, IsAssembly: false } && method.DeclaringType is { IsPublic: true } or { IsNestedPublic: true });
}
