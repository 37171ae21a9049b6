using System.Diagnostics;
using System.Runtime.Versioning;

namespace PcgEdge.Emulator.Tests.Firmware;

/// <summary>
/// The script's own logic, on a copy of it, with stand-ins that only note how they were called. It shows nothing about the real tools.
/// </summary>
[UnsupportedOSPlatform("windows")]
public sealed class FlashScriptTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public FlashScriptTests()
    {
        File.Copy(Path.Combine(Checkout.Root, "firmware", "flash.sh"), _folder.File("flash.sh"));
        File.WriteAllText(_folder.File("NFProjectSystem.CSharp.targets"), "");
        Tool("dotnet", "echo '10.0.100 [/some where/sdk]'");
        Tool("nuget", "");
        Tool("nanoff", "");
        Tool("msbuild", """mkdir -p "$(dirname "$1")/bin" && touch "$(dirname "$1")/bin/$(basename "$1" .nfproj).bin" """);
    }

    public void Dispose() => _folder.Dispose();

    [TheoryNeeding("bash")]
    [InlineData("board", "dotnet nuget msbuild nanoff nanoff", "PcgEdge.Firmware/bin/PcgEdge.Firmware.bin")]
    [InlineData("--self-test --keep-runtime board", "dotnet nuget msbuild nanoff", "PcgEdge.SelfTest/nano/bin/PcgEdge.SelfTest.bin")]
    [InlineData("--build-only", "dotnet nuget msbuild", "sdk-csc -p:UseSharedCompilation=false")]
    public void It_restores_builds_and_deploys_in_order(string arguments, string tools, string lastCallEnds)
    {
        Assert.Equal(0, Run(arguments));

        string[] calls = File.ReadAllLines(_folder.File("calls"));
        Assert.Equal(tools, string.Join(' ', calls.Select(call => call.Split(' ')[0])));
        Assert.EndsWith(lastCallEnds, calls[^1], StringComparison.Ordinal);
    }

    [TheoryNeeding("bash")]
    [InlineData("", 2)]
    [InlineData("--fast board", 2)]
    [InlineData("board", 1)]
    public void A_wrong_call_or_a_failed_build_leaves_the_board_alone(string arguments, int exitCode)
    {
        Tool("msbuild", "exit 1");
        File.WriteAllText(_folder.File("calls"), "");

        Assert.Equal(exitCode, Run(arguments));

        Assert.DoesNotContain("nanoff", File.ReadAllText(_folder.File("calls")), StringComparison.Ordinal);
    }

    private void Tool(string name, string body)
    {
        File.WriteAllText(_folder.File(name), $"#!/bin/sh\necho \"{name} $*\" >>\"$(dirname \"$0\")/calls\"\n{body}\n");
        File.SetUnixFileMode(_folder.File(name), UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }

    private int Run(string arguments)
    {
        ProcessStartInfo start = new("bash", [_folder.File("flash.sh"), .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PATH"] = _folder.Path + Path.PathSeparator + start.Environment["PATH"];
        start.Environment["NF_PROJECT_SYSTEM"] = _folder.Path;
        using Process script = Process.Start(start)!;
        script.WaitForExit();
        return script.ExitCode;
    }
}
