namespace PcgEdge.Emulator.Board;

/// <summary>The faults that are in force at the moment.</summary>
internal sealed class Conditions(IReadOnlyList<Fault> faults)
{
    private readonly List<Fault> _faults = [.. faults];
    private readonly double?[] _amounts = new double?[(int)FaultKind.Reboot + 1];
    private double _nextChangeS;

    /// <summary>The amount of the fault of this kind, or null when there is none.</summary>
    public double? this[FaultKind kind] => _amounts[(int)kind];

    public bool Has(FaultKind kind) => _amounts[(int)kind].HasValue;

    /// <summary>Returns true if anything may have changed.</summary>
    public bool Update(double patientS)
    {
        if (patientS < _nextChangeS)
        {
            return false;
        }

        Array.Clear(_amounts);
        _nextChangeS = double.PositiveInfinity;
        foreach (Fault fault in _faults)
        {
            if (patientS >= fault.EndS)
            {
                continue;
            }

            // The patient's clock reads 0 all through the first boot, which only what is wrong with the board itself may touch.
            bool begun = fault.Kind < FaultKind.ButtonPress ? patientS >= fault.StartS : patientS > fault.StartS;
            _nextChangeS = Math.Min(_nextChangeS, begun ? fault.EndS : fault.StartS);
            if (begun)
            {
                _amounts[(int)fault.Kind] = fault.Amount;
            }
        }

        return true;
    }

    /// <summary>A restart is the end of the reboot that caused it, and of any hang.</summary>
    public void Restart(double patientS)
    {
        _faults.RemoveAll(fault => fault.Kind is FaultKind.Reboot or FaultKind.Stall && fault.StartS <= patientS);
        _nextChangeS = 0;
    }
}
