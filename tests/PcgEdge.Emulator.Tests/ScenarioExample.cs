using PcgEdge.Emulator;
using PcgEdge.Emulator.Patients;
using Xunit;

namespace MyFirmware.Tests;

public class ScenarioExample
{
    [Fact]
    public void Sounds_go_on_through_a_loose_lead_and_come_back_after_a_reboot()
    {
        Scenario scenario = new(new SimulatedPatient { HeartRateBpm = 90 }.Record(20).Recording)
        {
            Faults = [Fault.Hum(50), Fault.LeadOff().During(startS: 4, lengthS: 3), Fault.Reboot(atS: 10)],
            Requests = [(1, HostRequest.Mains50)],
        };

        ScenarioResult result = scenario.Run();

        Assert.Contains(result.Sounds, sound => sound.StartMs is > 5000 and < 7000);
        Assert.InRange(Assert.Single(result.Gaps).StartMs, 9900, 10_000);
        Assert.Contains(result.Sounds, sound => sound.StartMs > 15_000);
        Assert.Equal(0, result.MissedTicks);
    }
}
