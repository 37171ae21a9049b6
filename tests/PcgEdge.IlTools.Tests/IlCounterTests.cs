using PcgEdge.Core;

namespace PcgEdge.IlTools.Tests;

public sealed class IlCounterTests
{
    private static readonly IlCounter Counter = CountKnown();

    public IlCounterTests() => Counter.Clear();

    [Fact]
    public void Straight_code_costs_its_length_and_still_gives_its_result()
    {
        Assert.Equal(5, Counter.Inside(Known.Sum)(2, 3));
        Assert.Equal(4, Counter.Total);
    }

    [Fact]
    public void A_loop_costs_each_pass()
    {
        Func<int, int> countDown = Counter.Inside(Known.CountDown);

        IlCost cost = Counter.Measure(11, passes => countDown(passes));

        Assert.Equal((6 + (7 * 5), 6 + (7 * 10), 10), (cost.Mean, cost.Worst, cost.WorstStep));
    }

    [Theory]
    [InlineData(0, 4)]
    [InlineData(2, 4)]
    [InlineData(9, 5)]
    public void Only_the_branch_taken_is_counted(int choice, int expected)
    {
        Assert.Equal(Known.Choose(choice), Counter.Inside(Known.Choose)(choice));
        Assert.Equal(expected, Counter.Total);
    }

    [Fact]
    public void Callees_count_in_the_total_and_apart_in_the_profile()
    {
        Counter.Inside(Known.SumTwice)(1);

        Assert.Equal(14, Counter.Total);
        Assert.Equal([("Known.Sum", 8), ("Known.SumTwice", 6)], Counter.Profile());
    }

    [Fact]
    public void A_callee_that_is_not_counted_sees_the_count_up_to_its_call()
    {
        long seen = 0;
        Counter.Inside(Known.Guard)(() => seen = Counter.Total);

        Assert.Equal((2, 7), (seen, Counter.Total));
    }

    [Fact]
    public void An_exception_skips_the_rest_of_the_block_and_counts_the_handler()
    {
        Assert.Equal(-1, Counter.Inside(Known.Guard)(() => throw new InvalidOperationException()));
        Assert.Equal(8, Counter.Total);
    }

    [Fact]
    public void Neither_the_original_code_nor_another_counter_adds_to_the_count()
    {
        Known.Sum(1, 2);
        CountKnown().Inside(Known.Sum)(1, 2);

        Assert.Equal(0, Counter.Total);
    }

    [Fact]
    public void A_bound_method_and_a_driver_inside_count_the_same()
    {
        IlCounter counter = new(typeof(HeartMonitor).Assembly);
        Func<int, int, int> tick = IlCounter.Bind<Func<int, int, int>>(counter.New<HeartMonitor>(0, 4095), nameof(HeartMonitor.Tick));

        IlCost bound = counter.Measure(100, i => tick(i, Sample.Absent));

        Assert.True(bound.Total > 100);
        Assert.Equal(bound.Total, counter.Inside(Drive)(counter).Total);
    }

    [Theory]
    [InlineData(nameof(Known.Sum), 4)]
    [InlineData(nameof(Known.SumTwice), 14)]
    [InlineData(nameof(Known.Choose), 5)]
    public void The_longest_path_is_found_without_running(string method, int expected) =>
        Assert.Equal(expected, IlBound.LongestPath(typeof(Known).GetMethod(method)!));

    [Theory]
    [InlineData(nameof(Known.CountDown))]
    [InlineData(nameof(Known.Guard))]
    public void Loops_and_handlers_have_no_longest_path(string method) =>
        Assert.Throws<NotSupportedException>(() => IlBound.LongestPath(typeof(Known).GetMethod(method)!));

    private static IlCost Drive(IlCounter counter)
    {
        HeartMonitor monitor = new(0, 4095);
        return counter.Measure(100, i => monitor.Tick(i, Sample.Absent));
    }

    private static IlCounter CountKnown() => new(type => type.EndsWith("/" + nameof(Known), StringComparison.Ordinal), typeof(Known).Assembly);

    private static class Known
    {
        // ldarg ldarg add ret
        public static int Sum(int a, int b) => a + b;

        // ldarg ldarg call ldarg call ret
        public static int SumTwice(int a) => Sum(Sum(a, a), a);

        // br; each pass: ldarg ldc sub starg; each test: ldarg ldc bgt; ldarg ret
        public static int CountDown(int n)
        {
            while (n > 0)
            {
                n--;
            }

            return n;
        }

        // ldarg switch; br if no case matches; ldc ret
        public static int Choose(int choice)
        {
            switch (choice)
            {
                case 0: return 7;
                case 1: return 3;
                case 2: return 8;
                default: return 1;
            }
        }

        // try: ldarg callvirt, ldc stloc leave; catch: pop ldc stloc leave; ldloc ret
        public static int Guard(Action action)
        {
            try
            {
                action();
                return 1;
            }
            catch (InvalidOperationException)
            {
                return -1;
            }
        }
    }
}
