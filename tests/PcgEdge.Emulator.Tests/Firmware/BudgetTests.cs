using PcgEdge.Emulator.Board;
using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;

namespace PcgEdge.Emulator.Tests.Firmware;

/// <summary>The whole loop's instructions, counted, and what they mean for a board of a given speed.</summary>
public sealed class BudgetTests
{
    private const int MeanBudget = 200;
    private const int WorstBudget = 350;

    private static readonly CountedFirmware Counted = new();

    [FactNeeding(Needs.SharedData)]
    public void A_minute_of_real_signal_at_500000_instructions_a_second_misses_no_sample_and_keeps_the_budget()
    {
        CountedRun run = Counted.Run(Subjects.RealMinute(), 500_000);

        Assert.True(run is { Missed: 0, StreamingOnly: false, BlockedWrites: 0, Sounds: > 60, Cost.Steps: >= 60_000 }, run.ToString());
        Assert.True(run.Cost is { Mean: <= MeanBudget, Worst: <= WorstBudget }, run.Cost.ToString());
    }

    [FactNeeding(Needs.SharedData)]
    public void At_150000_it_streams_samples_only_says_so_and_misses_none()
    {
        CountedRun run = Counted.Run(Subjects.RealMinute(), 150_000);

        Assert.True(run is { Missed: 0, StreamingOnly: true, SaidTooSlow: true, BlockedWrites: 0, Sounds: > 60 }, run.ToString());
    }

    [Theory]
    [InlineData(220, 0.1, false)]
    [InlineData(220, 0.1, true)]
    [InlineData(120, 3, true)]
    public void The_fastest_heart_loud_noise_and_a_busy_host_miss_no_sample_and_keep_the_budget(double bpm, double noise, bool busy)
    {
        Recording patient = new SimulatedPatient { HeartRateBpm = bpm, Noise = noise, EcgNoise = noise / 10, Murmur = PatientMurmur.Mid }.Record(15).Recording;

        CountedRun run = Counted.Run(patient, 500_000, busy);

        Assert.True(run is { Missed: 0, StreamingOnly: false, BlockedWrites: 0 }, run.ToString());
        Assert.True(run.Cost is { Mean: <= MeanBudget, Worst: <= WorstBudget }, run.Cost.ToString());
    }

    [Fact]
    public void The_means_that_an_uncounted_board_is_charged_are_near_the_counted_one()
    {
        const double Estimate = Processor.CoreInstructions + 1.25 * Processor.ConversionInstructions;

        Assert.InRange(Counted.Run(Subjects.Patient(10), 500_000).Cost.Mean, 0.93 * Estimate, 1.07 * Estimate);
    }

    [Theory]
    [InlineData(500_000)]
    [InlineData(150_000)]
    public void The_loop_allocates_nothing(int instructionsPerSecond)
    {
        VirtualBoard board = new(Subjects.Patient(12), loops: false, [Fault.SlowCpu(instructionsPerSecond)], seed: 1);
        long before = 0, after = 0, sent = 0;

        board.Run(() =>
        {
            sent += board.TakeArrived().Length;
            after = GC.GetAllocatedBytesForCurrentThread();
            before = board.PatientS < 4 ? after : before;
            return board.PatientS < 12;
        });

        Assert.True(sent > 20_000);
        Assert.Equal(before, after);
    }
}
