using System.Reflection;
using System.Reflection.Emit;

namespace PcgEdge.IlTools.Tests;

public sealed class NanoHeapTests
{
    [Fact]
    public void Arrays_of_numbers_are_packed_and_rounded_up_to_whole_blocks()
    {
        Assert.Equal(420, NanoHeap.Bytes(new int[100]));
        Assert.Equal(228, NanoHeap.Bytes(new short[100]));
        Assert.Equal(24, NanoHeap.Bytes(new bool[4]));
    }

    [Fact]
    public void Every_field_takes_a_block_whatever_its_type() => Assert.Equal(48, NanoHeap.Bytes(new Node(true, 1, null)));

    [Fact]
    public void Shared_objects_and_cycles_count_once()
    {
        object?[] row = new object?[3];
        Node node = new(true, 1, row);
        (row[0], row[1]) = (node, node);

        Assert.Equal(48 + 60, NanoHeap.Bytes(node));
    }

    [Fact]
    public void Static_tables_count_when_asked_for()
    {
        AssemblyBuilder assembly = AssemblyBuilder.DefineDynamicAssembly(new AssemblyName("Tables"), AssemblyBuilderAccess.RunAndCollect);
        TypeBuilder holder = assembly.DefineDynamicModule("Tables").DefineType("Holder");
        holder.DefineField("Table", typeof(int[]), FieldAttributes.Public | FieldAttributes.Static);
        holder.CreateType().GetField("Table")!.SetValue(null, new int[100]);

        Assert.Equal(12 + 420 + 24, NanoHeap.BytesWithStatics(assembly, new bool[4]));
    }

    private sealed record Node(bool Flag, long Count, object? Next);
}
