using System.Reflection;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace PcgEdge.IlTools;

/// <summary>Bounds the cost of loop-free code for every possible input, where <see cref="IlCounter"/> measures it for some.</summary>
public static class IlBound
{
    private const int InProgress = -1;

    /// <summary>The instructions on the longest path through a method and its callees in the same assembly, whether or not an input can take it.</summary>
    /// <exception cref="NotSupportedException">The code has a loop, recursion, an exception handler or a virtual callee.</exception>
    public static int LongestPath(MethodInfo method)
    {
        using ModuleDefinition module = CecilExtensions.ReadModule(method.Module.Assembly.Location);
        return Through((MethodDefinition)module.LookupToken(method.MetadataToken), []);
    }

    private static int Through(MethodDefinition method, Dictionary<Instruction, int> known) =>
        method is { IsVirtual: false, Body.HasExceptionHandlers: false }
            ? From(method.Body.Instructions[0], known)
            : throw new NotSupportedException($"{method.FullName} is virtual or handles exceptions.");

    private static int From(Instruction instruction, Dictionary<Instruction, int> known)
    {
        if (!known.TryAdd(instruction, InProgress))
        {
            return known[instruction] != InProgress ? known[instruction] : throw new NotSupportedException($"There is a loop through {instruction}.");
        }

        Instruction[] next = instruction.OpCode.FlowControl is FlowControl.Return or FlowControl.Throw or FlowControl.Branch
            ? instruction.BranchTargets()
            : [instruction.Next, .. instruction.BranchTargets()];
        int inCallee = instruction.Operand is MethodDefinition callee ? Through(callee, known) : 0;
        return known[instruction] = 1 + inCallee + next.Select(successor => From(successor, known)).DefaultIfEmpty().Max();
    }
}
