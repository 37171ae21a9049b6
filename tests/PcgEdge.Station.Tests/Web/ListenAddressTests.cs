using PcgEdge.Station.Storage;
using PcgEdge.Station.Web;

namespace PcgEdge.Station.Tests.Web;

public sealed class ListenAddressTests
{
    [Theory]
    [InlineData("http://0.0.0.0:5080")]
    [InlineData("http://*:5080")]
    [InlineData("http://[::]:5080")]
    [InlineData("http://127.0.0.1:5080;http://192.0.2.1:5080")]
    public void Any_address_but_loopback_needs_a_passphrase(string urls)
    {
        using TempFolder temp = new();
        DataFolder folder = new(temp.Path);

        // The constructor only checks; nothing here listens.
        Assert.Contains("needs a passphrase", Assert.Throws<SetupException>(() => new WebServer(new WebSettings(urls), folder)).Message, StringComparison.Ordinal);

        Passphrase.Set(folder, "green mango river", iterations: 10);
        Assert.True(new WebServer(new WebSettings(urls), folder).IsPlainOnNetwork);
    }

    [Theory]
    [InlineData("http://clinic.example:5080")]
    [InlineData("127.0.0.1:5080")]
    [InlineData("ftp://127.0.0.1")]
    [InlineData("http://127.0.0.1:99999")]
    [InlineData("http://127.0.0.1:5080/path")]
    [InlineData(";")]
    public void An_address_that_is_not_plain_is_refused(string urls) => Assert.True(Assert.Throws<SetupException>(() => ListenAddress.ParseAll(urls)).WrongCall);
}
