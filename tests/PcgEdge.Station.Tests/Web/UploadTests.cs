using System.Net;
using System.Text;
using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;
using PcgEdge.Station.Exams;
using PcgEdge.Station.Tests.Support;
using PcgEdge.Station.Web;

namespace PcgEdge.Station.Tests.Web;

public sealed class UploadTests : StationTest
{
    [FactNeeding(Needs.SharedData)]
    public async Task A_real_WFDB_record_is_read_with_its_ECG_and_its_labels_are_passed_over()
    {
        (string, byte[])[] files = [.. Directory.GetFiles(Path.GetDirectoryName(Checkout.Sample("a0002.hea"))!, "a0002.*").Select(path => (Path.GetFileName(path), File.ReadAllBytes(path)))];

        Take take = (await StationClient.ReadAsync<Exam>(await Client.UploadAsync(await Client.NewExamAsync(), "MV", files))).Takes().Single();

        Assert.Equal((Origin.Upload, "a0002.hea", "MV"), (take.Origin, take.Source, take.Site));
        Assert.InRange(take.Analysis!.Measurements.HeartRateBpm!.Value, 74, 82);
        Assert.NotEmpty(take.Analysis.RPeaksS);
    }

    [Fact]
    public async Task Text_with_no_rate_is_refused_with_the_setting_that_settles_it()
    {
        string id = await Client.NewExamAsync();
        float[] samples = new SimulatedPatient { HeartRateBpm = 70 }.Record(8, 1000).Recording.Pcg.ToArray();
        (string, byte[]) file = ("niño 1.txt", Encoding.ASCII.GetBytes(string.Join('\n', samples.Select(sample => (int)(2048 + 2000 * sample)))));

        string refusal = await (await Client.UploadAsync(id, "AV", file)).Content.ReadAsStringAsync();
        Take take = (await StationClient.ReadAsync<Exam>(await Client.UploadAsync(id, "AV?rate=1000", file))).Takes().Single();

        Assert.Contains("--rate", refusal, StringComparison.Ordinal);
        Assert.DoesNotContain("incoming", refusal, StringComparison.Ordinal);
        Assert.Equal("niño 1.txt", take.Source);
        Assert.InRange(take.Analysis!.Measurements.HeartRateBpm!.Value, 68, 72);
    }

    [Fact]
    public async Task Files_that_cannot_be_used_are_refused_and_nothing_is_left_behind()
    {
        string id = await Client.NewExamAsync();
        byte[] tooLong = StationClient.Wav(new Recording("long", Signal.FromSamples(new float[(Upload.LongestS + 1) * 500], 500)));
        byte[] elsewhere = Encoding.ASCII.GetBytes("x 1 1000\n../../station.db 16 200 16 0 0 0 0 PCG\n");

        Assert.Equal("400 unreadable", await RefusedAsync(("empty.wav", [])));
        Assert.Equal("400 unreadable", await RefusedAsync(("photo.wav", [0xff, 0, 1, 2, 3])));
        Assert.Equal("400 unreadable", await RefusedAsync(("a.wav", TestStation.ChildWav), ("b.wav", TestStation.ChildWav)));
        Assert.Equal("400 unreadable", await RefusedAsync(("x.hea", elsewhere)));
        Assert.Equal("413 too-long", await RefusedAsync(("long.wav", tooLong)));
        Assert.Equal("400 bad-request", await RefusalAsync(HttpMethod.Post, $"/api/exams/{id}/sites/AV/upload", new ByteArrayContent(TestStation.ChildWav)));
        Assert.Empty(Station.Clinic.Exams.Get(id).Takes());
        Assert.Empty(Station.Clinic.Exams.Unfinished());
        Assert.Empty(Directory.GetFileSystemEntries(Station.Folder.IncomingPath));

        Task<string> RefusedAsync(params (string, byte[])[] files) => StationClient.RefusalAsync(Client.UploadAsync(id, "AV", files));
    }

    [Fact]
    public async Task A_file_past_the_limit_is_refused_before_it_is_sent()
    {
        using MultipartFormDataContent form = new() { { new ByteArrayContent(new byte[Upload.LargestBytes + 100_000]), "file", "big.wav" } };
        using HttpRequestMessage request = new(HttpMethod.Post, $"/api/exams/{await Client.NewExamAsync()}/sites/AV/upload") { Content = form };
        using HttpClient patient = new(new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = StationClient.Patience }) { BaseAddress = new Uri(Station.Url) };
        request.Headers.ExpectContinue = true;

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await patient.SendAsync(request)).StatusCode);
    }

    [Fact]
    public async Task A_file_name_cannot_leave_the_upload_folder()
    {
        Exam exam = await StationClient.ReadAsync<Exam>(await Client.UploadAsync(await Client.NewExamAsync(), "AV", ("../../../outside.wav", TestStation.ChildWav)));

        Assert.Equal("outside.wav", exam.Takes().Single().Source);
        Assert.False(File.Exists(Station.File("outside.wav")));
    }
}
