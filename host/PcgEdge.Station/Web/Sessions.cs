using System.Net;
using System.Security.Cryptography;
using PcgEdge.Station.Storage;

namespace PcgEdge.Station.Web;

/// <summary>The answer to one attempt: a token, or how long to wait, or neither for a wrong passphrase.</summary>
internal readonly record struct SignIn(string? Token, TimeSpan Wait);

/// <summary>Who is signed in, and who has guessed too often. Times are read from the monotonic clock, as the date may jump.</summary>
/// <param name="folder">Holds the passphrase, which is read afresh each time so that a change signs everyone out at once.</param>
/// <param name="required">True when the station must stay locked even if the passphrase's file goes missing.</param>
/// <param name="time">The clock.</param>
internal sealed class Sessions(DataFolder folder, bool required, TimeProvider time)
{
    public const int AttemptsPerAddress = 5;

    /// <summary>On a clinic's network one can take a new address at will, so there is a limit for all of them together.</summary>
    public const int AttemptsInAll = 25;

    public static readonly TimeSpan AttemptWindow = TimeSpan.FromMinutes(5);
    public static readonly TimeSpan Lifetime = TimeSpan.FromHours(12);

    private const int MostSessions = 100;

    private readonly Lock _lock = new();
    private readonly List<(IPAddress? Address, long At)> _attempts = [];
    private readonly List<(string Token, Passphrase Passphrase, long At)> _sessions = [];

    public bool IsLocked => required || File.Exists(folder.PassphrasePath);

    public bool Admits(string? token)
    {
        if (!IsLocked)
        {
            return true;
        }

        Passphrase? current = Passphrase.Load(folder);
        lock (_lock)
        {
            _sessions.RemoveAll(session => session.Passphrase != current || time.GetElapsedTime(session.At) > Lifetime);
            return _sessions.Exists(session => session.Token == token);
        }
    }

    public SignIn Try(IPAddress? address, string text)
    {
        (IPAddress? Address, long At) attempt = (address, time.GetTimestamp());
        lock (_lock)
        {
            _attempts.RemoveAll(earlier => time.GetElapsedTime(earlier.At) >= AttemptWindow);
            List<(IPAddress? Address, long At)> own = _attempts.FindAll(earlier => Equals(earlier.Address, address));
            if (own.Count >= AttemptsPerAddress || _attempts.Count >= AttemptsInAll)
            {
                return new SignIn(null, AttemptWindow - time.GetElapsedTime((own.Count >= AttemptsPerAddress ? own : _attempts)[0].At));
            }

            // Counted before the slow hash, so that guesses sent all at once are limited too.
            _attempts.Add(attempt);
        }

        if (Passphrase.Load(folder) is not { } passphrase || !passphrase.Matches(text))
        {
            return default;
        }

        string token = RandomNumberGenerator.GetHexString(64);
        lock (_lock)
        {
            _attempts.Remove(attempt);
            _sessions.Add((token, passphrase, time.GetTimestamp()));
            _sessions.RemoveRange(0, Math.Max(0, _sessions.Count - MostSessions));
        }

        return new SignIn(token, TimeSpan.Zero);
    }

    public void SignOut(string? token)
    {
        lock (_lock)
        {
            _sessions.RemoveAll(session => session.Token == token);
        }
    }
}
