namespace PcgEdge.IlTools.Tests.Fixtures;

// Each class breaks the rule that its name starts with. None of this code is run.
internal static class FloatingPointInAnExpression
{
    public static int Run(int x) => (int)(x * 0.5);
}

internal static class FloatingPointInAnArray
{
    public static int Run(float[] x) => x.Length;
}

internal static class GenericsInAMethod
{
    public static int Run<T>() => 1;
}

internal static class GenericsInADelegate
{
    public static int Run(Func<int> source) => source();
}

internal sealed class GenericsInAType<T>;

internal struct StructDeclared;

internal static class StructFromTheLibrary
{
    public static long Run(long ticks) => TimeSpan.FromTicks(ticks).Ticks;
}

internal static class BoxingOfAnInt
{
    public static object Run(int x) => x;
}

internal static class StringLiteralInAMethod
{
    public static string Run() => "S1";
}

internal static class AllocationOfAnArray
{
    public static int[] Run(int length) => new int[length];
}

internal static class AllocationOfAnObject
{
    public static object Run() => new();
}

internal static class AllocationByTheLibrary
{
    public static byte[] Run(int x) => BitConverter.GetBytes(x);
}

internal sealed class AllocationInAHelperThatAlsoRunsLater
{
    private int[] _buffer = Make(4);

    public void Grow() => _buffer = Make(_buffer.Length * 2);

    private static int[] Make(int length) => new int[length];
}

internal static class UnsignedTypeAsAParameter
{
    public static int Run(uint x) => (int)x >> 3;
}

internal static class UnsignedTypeInAShift
{
    public static int Run(int x) => (int)((uint)x >> 3);
}

internal static class UnsignedWideningOfAnElement
{
    public static long Run(ushort[] values, int gain) => (long)values[0] * gain >> 15;
}

internal static class UnsignedLongConstantInAProduct
{
    public static long Run(int x) => 2147483648L * x >> 31;
}

internal static class CheckedSum
{
    public static int Run(int a, int b) => checked(a + b);
}

internal static class StaticInitialiserOrderDirectly
{
    public static readonly int Value = Allowed.Table[0];
}

internal static class StaticInitialiserOrderThroughACall
{
    public static readonly int Value = Allowed.First();
}

internal static class DivisionByMinusOneAsAConstant
{
    public static int Run(int x) => x / -1;
}

internal static class EnumToStringOfAValue
{
    public static string Run(DayOfWeek day) => day.ToString();
}

internal static class MultidimensionalArrayElement
{
    public static int Run(int[,] grid) => grid[0, 0];
}

internal static unsafe class UnsafeCodePointerToTheStack
{
    public static int Run(int length)
    {
        int* values = stackalloc int[length];
        return *values;
    }
}

internal static unsafe class UnsafeCodePointerIntoAnArray
{
    public static int Run(int[] values)
    {
        fixed (int* first = values)
        {
            return first[1];
        }
    }
}

#pragma warning disable CA1715 // Named after its rule, like the others.
internal interface DefaultInterfaceMethodWithABody
#pragma warning restore CA1715
{
    int Run() => 1;
}

/// <summary>What the interpreter is known to run correctly, and so must pass.</summary>
internal sealed class Allowed
{
    public static readonly short[] Table = [3, 1, 4, 1, 5, 9, 2, 6];

    private readonly int[][] _rows = MakeRows(2);
    private readonly string _name = "made once";

    public static int First() => Table[0];

    public long Run(DayOfWeek day, byte[] bytes, ref int state, out bool any)
    {
        Array.Copy(_rows[0], _rows[1], 2);
        int widened = bytes[0];
        any = state != 0;
        state = day is DayOfWeek.Monday or DayOfWeek.Tuesday ? _name.Length : state / 3;
        return ((long)widened * state >> 15) + 4294967296L;
    }

    private static int[][] MakeRows(int length) => [new int[length], new int[length]];
}
