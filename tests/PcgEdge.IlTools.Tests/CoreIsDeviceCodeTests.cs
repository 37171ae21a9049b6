using PcgEdge.Core;

namespace PcgEdge.IlTools.Tests;

public sealed class CoreIsDeviceCodeTests
{
    private static readonly string NanoCore = Path.Combine(AppContext.BaseDirectory, "PcgEdge.Core.Nano.dll");
    private static readonly string DesktopCore = typeof(HeartMonitor).Assembly.Location;

    [Fact]
    public void The_device_build_references_only_the_real_core_library()
    {
        Assert.Equal([NanoBuild.CoreLibrary], NanoBuild.References(NanoCore));
        Assert.DoesNotContain(NanoBuild.CoreLibrary, NanoBuild.References(DesktopCore));
    }

    [Fact]
    public void The_device_build_has_the_instructions_that_are_counted_on_the_desktop() => Assert.Empty(NanoBuild.Differences(NanoCore, DesktopCore));

    [Fact]
    public void One_changed_instruction_is_a_difference()
    {
        using TempFolder folder = new();
        using Mono.Cecil.ModuleDefinition module = Mono.Cecil.ModuleDefinition.ReadModule(DesktopCore);
        Mono.Cecil.MethodDefinition tick = module.GetType(typeof(HeartMonitor).FullName).Methods.Single(method => method.Name == nameof(HeartMonitor.Tick));
        tick.Body.Instructions.First(instruction => instruction.OpCode == Mono.Cecil.Cil.OpCodes.Ldarg_0).OpCode = Mono.Cecil.Cil.OpCodes.Ldnull;
        module.Write(folder.File("changed.dll"));

        Assert.Equal([tick.FullName], NanoBuild.Differences(NanoCore, folder.File("changed.dll")));
    }

    [Fact]
    public void The_core_breaks_no_rule_of_the_interpreter() => Assert.Equal("", string.Join('\n', NanoRules.Check(NanoCore)));
}
