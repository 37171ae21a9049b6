namespace PcgEdge.Station.Tests.Support;

/// <summary>Gives each test a new station with a scripted stethoscope.</summary>
public abstract class StationTest : IAsyncLifetime
{
    private protected TestStation Station { get; private set; } = null!;

    private protected StationClient Client => Station.Client;

    public async Task InitializeAsync() => Station = await TestStation.StartAsync();

    public async Task DisposeAsync() => await Station.DisposeAsync();

    private protected Task<string> RefusalAsync(HttpMethod method, string path, object? body = null) => StationClient.RefusalAsync(Client.SendAsync(method, path, body));
}
