using PcgEdge.Station.Exams;
using PcgEdge.Station.Live;
using PcgEdge.Station.Tests.Support;

namespace PcgEdge.Station.Tests.Storage;

/// <summary>SQLite's limit on pages gives its real "disk is full" without a small disk; the benchmark station-disk fills a real one.</summary>
public sealed class FullDiskTests : StationTest
{
    [Fact]
    public async Task When_the_disk_fills_during_a_recording_it_says_so_keeps_what_it_has_and_recovers()
    {
        Exam saved = await Station.UploadedExamAsync();
        Exam old = await Station.UploadedExamAsync();
        string id = await Client.NewExamAsync();
        Station.Clinic.Database.Write(db => db.Run(FormattableString.Invariant($"PRAGMA max_page_count = {db.Number("PRAGMA page_count") + 6}")));

        Task<Outcome> recording = Station.Clinic.Recorder.Start(id, "AV").Ended;
        await Station.Source.PlayAsync(15);
        Outcome outcome = await recording;

        Assert.Equal((Ending.Interrupt, Refusal.DiskFull), (outcome.Ending, outcome.Error));
        Assert.InRange(Assert.Single((await Client.StatusAsync()).Interrupted).DurationS, 5, 14);
        Assert.Equal("507 disk-full", await StationClient.RefusalAsync(Client.UploadAsync(id, "PV", ("chest.wav", TestStation.ChildWav))));
        Assert.Equal(Json.Write(saved), Json.Write(await Client.GetAsync<Exam>($"/api/exams/{saved.Heading.Id}")));

        Assert.Equal("204", await RefusalAsync(HttpMethod.Delete, $"/api/exams/{old.Heading.Id}"));
        Assert.NotNull((await Client.PostAsync<Exam>($"/api/recordings/{outcome.Id}/keep")).Takes().Single().Analysis!.Measurements.HeartRateBpm);
    }

    [Fact]
    public void The_reserve_is_given_up_to_let_a_write_through()
    {
        int tries = 0;
        Station.Clinic.Database.Write(db => ++tries == 1 ? throw new Microsoft.Data.Sqlite.SqliteException("database or disk is full", 13) : 0);

        Assert.Equal((2, false), (tries, File.Exists(Station.Folder.ReservePath)));
        Station.Clinic.Database.RequireRoom();
        Assert.True(File.Exists(Station.Folder.ReservePath));
    }
}
