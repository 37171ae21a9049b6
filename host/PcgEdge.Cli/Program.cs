using System.Runtime.InteropServices;
using PcgEdge.Cli;
using PcgEdge.Cli.Running;

using CancellationTokenSource stop = new();
using PosixSignalRegistration interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, AskToStop);
using PosixSignalRegistration terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, AskToStop);
return await App.RunAsync(args, Terminal.OfProcess(), stop.Token);

// The first signal lets the command tidy up; a second one ends the process at once.
void AskToStop(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    _ = stop.CancelAsync();
}
