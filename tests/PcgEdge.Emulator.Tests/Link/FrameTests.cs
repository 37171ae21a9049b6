using PcgEdge.Core;
using PcgEdge.Devices;
using PcgEdge.Devices.Link;
using PcgEdge.Protocol;

namespace PcgEdge.Emulator.Tests.Link;

/// <summary>Both ends of the link against frames made from the specification.</summary>
public sealed class FrameTests
{
    private readonly List<SourceEvent> _events = [];
    private readonly List<byte[]> _commands = [];
    private readonly LinkSession _session;

    public FrameTests() => _session = new LinkSession(new LinkOptions(), _events.Add, command => _commands.Add([.. command]));

    [Fact]
    public void The_crc_has_the_published_check_value()
    {
        byte[] digits = "123456789"u8.ToArray();

        Assert.Equal(0x21CF02, Frames.Crc(digits));
        Assert.Equal(0x21CF02, new[] { 0, 3, 6 }.Aggregate(Crc24.Initial, (crc, at) => Crc24.Shift(crc ^ Wire.WordAt(digits, at))));
    }

    [Fact]
    public void Every_frame_that_the_firmware_sends_is_as_specified_and_fits_the_fifo()
    {
        List<byte[]> sent = [];

        ScenarioResult result = new Scenario(Subjects.Patient(6)).Run(board => board.Uart.Written = sent.Add);

        Assert.Equal(0, result.BlockedWrites);
        Assert.InRange(sent.Max(frame => frame.Length), 1, 128);
        Assert.Equal([1, 2, 3, 4], sent.Select(frame => frame[2] & 15).Distinct().Order());
        Assert.All(sent.GroupBy(frame => frame[2] & 15), kind => Assert.Equal(kind.Select((frame, i) => Frames.Make(kind.Key, sent[0][4], i, Frames.Words(frame))), kind));
    }

    [Fact]
    public void Frames_are_found_after_boot_text_and_false_starts_however_the_bytes_are_split()
    {
        byte[] stream = [.. "rst:0x1\r\n"u8, 0xA5, 0xA5, 0x5A, 0x12, 117, .. Frames.Header(), .. Frames.Samples(0)[..10], .. Frames.Samples(0), .. Frames.Beat(2, 0)];
        foreach (int piece in new[] { 1, 7, 1000 })
        {
            List<SourceEvent> events = [];
            LinkSession session = new(new LinkOptions(), events.Add, _ => { });

            Array.ForEach([.. stream.Chunk(piece)], bytes => session.Receive(bytes, 10));
            session.Finish(10);

            Assert.Equal(new ConnectionEvent(true, "PcgEdge firmware 1.2.3, link version 1"), events[0]);
            Assert.Equal([1, 2, 3, 4, 5, 6, 7, Sample.Invalid], ((SamplesEvent)events[1]).Pcg);
            Assert.Equal([100, 4095], ((SamplesEvent)events[1]).Ecg);
            Assert.Equal([new BeatEvent(HeartEventKind.S1, 2, 122, 93)], events[2..]);
        }
    }

    [Fact]
    public void No_frame_with_one_or_two_wrong_bits_is_accepted()
    {
        byte[] good = Frames.Samples(0);
        for (int first = 0; first < 8 * good.Length; first++)
        {
            for (int second = first; second < 8 * good.Length; second++)
            {
                byte[] bad = [.. good];
                bad[first / 8] ^= (byte)(1 << first % 8);
                bad[second / 8] ^= (byte)(second == first ? 0 : 1 << second % 8);
                _session.Receive(bad, 10);
            }
        }

        Assert.Empty(_events);
    }

    [Fact]
    public void A_lost_frame_is_an_exact_gap_even_across_the_wrap_of_the_device_clock()
    {
        Receive(Frames.Samples(0xFFFFE8), Frames.Samples(0xFFFFF0), Frames.Samples(16), Frames.Beat(0xFFFFF4, 0), Frames.Beat(0xFFFF00, 1));

        Assert.Equal(48, Subjects.AssertUnbroken(_events));
        Assert.True(Assert.Single(_events.OfType<GapEvent>()) is { StartMs: 16, LengthMs: 24 });
        Assert.Equal(12, Assert.Single(_events.OfType<BeatEvent>()).StartMs);
    }

    [Fact]
    public void A_new_run_is_never_joined_to_the_old_even_when_its_time_follows_on()
    {
        Receive(Frames.Samples(0), Frames.Samples(8, run: 8), Frames.Beat(0, 0, run: 7), Frames.Samples(0, run: 8));

        Assert.Equal(2, _events.OfType<GapEvent>().Count());
        Assert.Empty(_events.OfType<BeatEvent>());
        Subjects.AssertUnbroken(_events);
    }

    [Fact]
    public void Lost_beats_are_counted_from_the_sequence_numbers_and_the_closing_status()
    {
        Receive(Frames.Samples(0), Frames.Beat(0, 0), Frames.Beat(1, 3), Frames.Make(4, 7, 0, [24, 5, 0, 0, 0]));

        Assert.Contains("lost 3 of", Assert.Single(_events.OfType<WarningEvent>()).Message, StringComparison.Ordinal);
        Assert.True(Assert.Single(_events.OfType<GapEvent>()) is { StartMs: 8, LengthMs: 16 });
    }

    [Fact]
    public void Unknown_kinds_and_added_words_are_passed_over()
    {
        Receive(Frames.Make(9, 7, 0, [1, 2]), Frames.Samples(0), Frames.Make(3, 7, 0, [4, 2 << 20 | 50 << 12 | 80, 999]), Frames.Make(3, 7, 1, [4]));

        Assert.Equal(new BeatEvent(HeartEventKind.S2, 4, 84, 50), Assert.Single(_events.OfType<BeatEvent>()));
    }

    [Theory]
    [InlineData(true, "version 2 of the link")]
    [InlineData(false, "samples at 2000")]
    public void A_newer_link_or_another_rate_is_refused_clearly(bool newer, string expected)
    {
        Receive(newer ? Frames.Make(1, 7, 0, [0, 0, 0, 0], version: 2) : Frames.Header(2000), Frames.Samples(0));

        Assert.True(Assert.Single(_events) is ConnectionEvent { Connected: false } refusal && refusal.Detail.Contains(expected, StringComparison.Ordinal));
    }

    [Fact]
    public void Silence_and_junk_are_told_apart_and_an_echo_is_no_device()
    {
        _session.Receive([], 100);
        _session.Receive(Assert.Single(_commands), 1000);
        _session.Receive([], 1900);
        _session.Receive([], 2100);
        _session.Receive(new byte[1000], 2200);

        Assert.Collection(
            _events.Cast<ConnectionEvent>(),
            lost => Assert.Contains("silent", lost.Detail, StringComparison.Ordinal),
            lost => Assert.Contains("115200 baud", lost.Detail, StringComparison.Ordinal));
    }

    [Fact]
    public void A_host_that_was_too_busy_to_listen_does_not_blame_the_device()
    {
        LinkSession session = new(new LinkOptions { ResetBoard = () => Assert.Fail("reset") }, _events.Add, _ => { });
        byte[] next = Frames.Samples(8);

        session.Receive(Frames.Samples(0), 10);
        session.Receive(next.AsSpan(0, 5), 9000);
        session.Receive(next.AsSpan(5), 9001);

        Assert.True(Assert.Single(_events.OfType<ConnectionEvent>()).Connected);
        Assert.Equal(2, _events.OfType<SamplesEvent>().Count());
    }

    [Fact]
    public void The_reset_pin_is_pulsed_after_five_silent_seconds_and_then_every_ten()
    {
        List<long> pulsesMs = [];
        long nowMs = 0;
        LinkSession session = new(new LinkOptions { ResetBoard = () => pulsesMs.Add(nowMs) }, _events.Add, _ => { });

        for (; nowMs < 30_000; nowMs += 100)
        {
            session.Receive(nowMs <= 3000 ? Frames.Header() : [], nowMs);
        }

        Assert.Equal([8000, 18_000, 28_000], pulsesMs);
    }

    [Fact]
    public void Bursts_of_delay_on_the_host_are_not_taken_for_a_wrong_rate()
    {
        Random random = new(5);
        long hostMs = 0;
        for (int deviceMs = 0; deviceMs < 600_000; deviceMs += 8)
        {
            hostMs = Math.Max(hostMs, deviceMs + random.Next(30) + (random.Next(300) == 0 ? random.Next(1900) : 0));
            _session.Receive(Frames.Make(2, 7, 0, [deviceMs, 0x001002, 0x003004, 0x005006, 0x064FFF, 0x007008]), hostMs);
        }

        Assert.Empty(_events.OfType<WarningEvent>());
    }

    [Fact]
    public void Frames_with_a_right_crc_and_random_contents_break_nothing()
    {
        Random random = new(3);
        for (int i = 0; i < 5000; i++)
        {
            int[] words = [.. Enumerable.Range(0, random.Next(40)).Select(_ => random.Next(1 << 24))];
            _session.Receive(i % 4 == 0 ? Frames.Header() : Frames.Make(random.Next(6), random.Next(2), random.Next(256), words), i);
        }

        Assert.True(Subjects.AssertUnbroken(_events) > 0);
    }

    [Fact]
    public void The_device_finds_each_good_command_among_junk_and_damaged_ones()
    {
        Random random = new(9);
        List<(Command, int)> sent = [], taken = [];
        Queue<byte> line = new();
        for (int i = 0; i < 2000; i++)
        {
            byte[] frame = Frames.Command(1 + i % 4, i);
            byte[] junk = [.. Enumerable.Range(0, random.Next(15)).Select(_ => random.Next(3) == 0 ? (byte)0xA5 : (byte)random.Next(256))];
            Array.ForEach([.. junk, .. frame[..random.Next(9)], .. frame], line.Enqueue);
            sent.Add(((Command)(1 + i % 4), i));
        }

        CommandReader reader = new();
        while (line.Count > 0 || reader.Count == CommandReader.FrameBytes)
        {
            if (reader.Count < CommandReader.FrameBytes)
            {
                reader.Bytes[reader.Count++] = line.Dequeue();
            }
            else if (reader.Take() is not Command.None and var command)
            {
                taken.Add((command, reader.Argument));
            }
        }

        Assert.Equal(sent, taken);
    }

    [Fact]
    public void The_assembler_starts_at_its_first_event_and_leaves_gaps_as_nan()
    {
        RecordingAssembler assembler = new();

        assembler.Add(new SamplesEvent(1000, [2048, 3072, Sample.Invalid, 1024], []));
        assembler.Add(new GapEvent(1004, 4, "lost"));
        assembler.Add(new SamplesEvent(1008, [2048, 2048, 2048, 2048], [1024]));
        assembler.Add(new GapEvent(1012, 4, "lost"));

        float none = float.NaN;
        Assert.Equal(1000, assembler.StartMs);
        Assert.Equal([0, 0.5f, none, -0.5f, none, none, none, none, 0, 0, 0, 0, none, none, none, none], assembler.Pcg);
        Assert.Equal([none, none, -0.5f, none], assembler.Ecg!);
    }

    private void Receive(params byte[][] frames) => Array.ForEach(frames, frame => _session.Receive(frame, 10));
}
