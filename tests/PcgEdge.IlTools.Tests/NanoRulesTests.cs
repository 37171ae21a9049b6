using Mono.Cecil;
using Mono.Cecil.Cil;
using PcgEdge.IlTools.Tests.Fixtures;

namespace PcgEdge.IlTools.Tests;

public sealed class NanoRulesTests
{
    private static readonly string Prefix = typeof(Allowed).Namespace + ".";

    private static readonly IReadOnlyList<NanoViolation> Found =
        NanoRules.Check(typeof(Allowed).Assembly.Location, type => type.StartsWith(Prefix, StringComparison.Ordinal));

    public static TheoryData<NanoRule> RulesWithFixtures => [.. Enum.GetValues<NanoRule>().Except([NanoRule.SizeLimit])];

    [Theory]
    [MemberData(nameof(RulesWithFixtures))]
    public void Each_rule_fails_on_every_fixture_that_breaks_it(NanoRule rule)
    {
        string[] fixtures = [.. typeof(Allowed).Assembly.GetTypes().Select(type => type.FullName!)
            .Where(name => name.StartsWith(Prefix + rule, StringComparison.Ordinal))];

        Assert.NotEmpty(fixtures);
        Assert.All(fixtures, fixture => Assert.Contains(Found, violation => violation.Type == fixture && violation.Rule == rule));
    }

    [Fact]
    public void What_the_interpreter_runs_correctly_passes() => Assert.DoesNotContain(Found, violation => violation.Type == typeof(Allowed).FullName);

    [Theory]
    [InlineData(255, 255, 255, 32_000, 0, null)]
    [InlineData(256, 0, 0, 1, 0, "256 static methods")]
    [InlineData(1, 256, 0, 1, 0, "256 instance fields")]
    [InlineData(1, 0, 256, 1, 0, "256 locals")]
    [InlineData(1, 0, 0, 40_000, 0, "80000 of array data")]
    [InlineData(1, 0, 0, 1, 70_000, "70007 bytes of code")]
    public void Size_limits_hold_at_their_edges(int methods, int fields, int locals, int shorts, int padding, string? expected)
    {
        using ModuleDefinition module = ModuleDefinition.CreateModule("Large", ModuleKind.Dll);
        TypeDefinition type = new("", "Large", TypeAttributes.Public, module.TypeSystem.Object);
        TypeDefinition block = new("", "<PrivateImplementationDetails>", TypeAttributes.ExplicitLayout, module.ImportReference(typeof(ValueType)))
        {
            ClassSize = 2 * shorts,
            PackingSize = 1,
        };
        FieldDefinition data = new("Data", FieldAttributes.Static, block) { InitialValue = new byte[2 * shorts] };
        block.Fields.Add(data);
        module.Types.Add(block);
        module.Types.Add(type);
        Repeat(fields, i => type.Fields.Add(new FieldDefinition($"F{i}", FieldAttributes.Public, module.TypeSystem.Int32)));
        Repeat(methods, i => type.Methods.Add(new MethodDefinition($"M{i}", MethodAttributes.Static, module.TypeSystem.Void)));
        ILProcessor il = type.Methods[0].Body.GetILProcessor();
        Repeat(locals, _ => il.Body.Variables.Add(new VariableDefinition(module.TypeSystem.Int32)));
        Repeat(padding, _ => il.Emit(OpCodes.Nop));
        il.Emit(OpCodes.Ldtoken, data);
        il.Emit(OpCodes.Pop);
        il.Emit(OpCodes.Ret);
        using TempFolder folder = new();
        module.Write(folder.File("Large.dll"));

        IReadOnlyList<NanoViolation> found = NanoRules.Check(folder.File("Large.dll"));

        Assert.Equal(expected is null ? [] : [NanoRule.SizeLimit], found.Select(violation => violation.Rule));
        Assert.All(found, violation => Assert.Contains(expected!, violation.Detail, StringComparison.Ordinal));
    }

    private static void Repeat(int times, Action<int> action) => Enumerable.Range(0, times).ToList().ForEach(action);
}
