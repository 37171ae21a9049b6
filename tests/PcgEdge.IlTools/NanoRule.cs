namespace PcgEdge.IlTools;

/// <summary>Something that the C# compiler accepts but that nanoCLR cannot run, computes differently, or pays for in garbage.</summary>
public enum NanoRule
{
    /// <summary>Its results could differ between processors, and one checksum must hold on all.</summary>
    FloatingPoint,

    /// <summary>Generic types and methods fail on the device.</summary>
    Generics,

    /// <summary>Every copy of a struct is a heap allocation.</summary>
    Struct,

    /// <summary>A heap allocation.</summary>
    Boxing,

    /// <summary>Loading one allocates, so it may be done only during construction.</summary>
    StringLiteral,

    /// <summary>A new object or array, or a library call that returns a string or an array, after construction.</summary>
    Allocation,

    /// <summary>A <c>uint</c> or <c>ulong</c> stays unsigned after a cast, so later shifts and divisions go wrong.</summary>
    UnsignedType,

    /// <summary>A <c>byte</c>, <c>ushort</c> or <c>char</c> cast straight to <c>long</c> turns unsigned: go through an <c>int</c>.</summary>
    UnsignedWidening,

    /// <summary>A <c>long</c> constant from 2^31 to 2^32 - 1 is loaded as unsigned.</summary>
    UnsignedLongConstant,

    /// <summary>Checked arithmetic wraps instead of throwing.</summary>
    Checked,

    /// <summary>A static initialiser sees 0 in another class's static field.</summary>
    StaticInitialiserOrder,

    /// <summary>
    /// The smallest integer divided by -1 kills the interpreter. Only a constant divisor shows in the code; any other
    /// throws on .NET, and so fails the test that reaches it.
    /// </summary>
    DivisionByMinusOne,

    /// <summary>It does not give the name.</summary>
    EnumToString,

    /// <summary>They fail on the device; jagged arrays work.</summary>
    MultidimensionalArray,

    /// <summary>Pointers and <c>stackalloc</c> fail on the device.</summary>
    UnsafeCode,

    /// <summary>They fail on the device.</summary>
    DefaultInterfaceMethod,

    /// <summary>The device's file format has 8 bits for counts of members and locals, and 16 for offsets into code and array data.</summary>
    SizeLimit,
}

/// <summary>A breach of a rule.</summary>
/// <param name="Rule">The rule.</param>
/// <param name="Type">The full name of the type in breach, or the module's name.</param>
/// <param name="Member">The method or field, or empty.</param>
/// <param name="Detail">The instruction or type at fault.</param>
public sealed record NanoViolation(NanoRule Rule, string Type, string Member, string Detail);
