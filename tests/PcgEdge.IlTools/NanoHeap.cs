using System.Reflection;

namespace PcgEdge.IlTools;

/// <summary>The memory that objects would take on a 32-bit nanoCLR, which hands out its heap in blocks of 12 bytes.</summary>
public static class NanoHeap
{
    private const int BlockBytes = 12;

    /// <summary>A block, the element count, and four bytes that describe the elements.</summary>
    private const int ArrayHeaderBytes = BlockBytes + 8;

    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    /// <summary>
    /// The bytes of everything reachable from the roots, each object once. An object is one block and one more for each field
    /// of any type; an array packs numbers but gives each reference a block.
    /// </summary>
    public static int Bytes(params object?[] roots)
    {
        HashSet<object> seen = new(ReferenceEqualityComparer.Instance);
        Stack<object?> pending = new(roots);
        int bytes = 0;
        while (pending.TryPop(out object? item))
        {
            if (item is not null && !IsNumber(item.GetType()) && seen.Add(item))
            {
                bytes += OwnBytes(item, pending);
            }
        }

        return bytes;
    }

    /// <summary><see cref="Bytes"/> with the static fields of an assembly, and the tables they hold, which live in RAM too.</summary>
    public static int BytesWithStatics(Assembly assembly, params object?[] roots)
    {
        object?[] statics = [.. assembly.GetTypes().Where(type => !type.FullName!.StartsWith('<'))
            .SelectMany(type => type.GetFields(Declared | BindingFlags.Static)).Where(field => !field.IsLiteral)
            .Select(field => field.GetValue(null))];
        return (statics.Length * BlockBytes) + Bytes([.. statics, .. roots]);
    }

    private static int OwnBytes(object item, Stack<object?> pending)
    {
        switch (item)
        {
            case string text:
                return WholeBlocks(BlockBytes + System.Text.Encoding.UTF8.GetByteCount(text) + 1);
            case Array array when IsNumber(array.GetType().GetElementType()!):
                Type element = array.GetType().GetElementType()!;
                return WholeBlocks(ArrayHeaderBytes + (array.Length * System.Runtime.CompilerServices.RuntimeHelpers.SizeOf(element.TypeHandle)));
            case Array array:
                foreach (object? entry in array)
                {
                    pending.Push(entry);
                }

                return WholeBlocks(ArrayHeaderBytes + (array.Length * BlockBytes));
            case Delegate:
                throw new NotSupportedException("The size of a delegate on nanoCLR is not modelled.");
        }

        int blocks = 1;
        for (Type? type = item.GetType(); type is not null; type = type.BaseType)
        {
            foreach (FieldInfo field in type.GetFields(Declared | BindingFlags.Instance))
            {
                pending.Push(field.GetValue(item));
                blocks++;
            }
        }

        return blocks * BlockBytes;
    }

    private static bool IsNumber(Type type) => type.IsPrimitive || type.IsEnum;

    private static int WholeBlocks(int bytes) => (bytes + BlockBytes - 1) / BlockBytes * BlockBytes;
}
