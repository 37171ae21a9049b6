namespace PcgEdge.Station.Storage;

/// <summary>The folder that holds everything a station keeps.</summary>
internal sealed class DataFolder(string path)
{
    public string Root { get; } = Path.GetFullPath(path);

    public string DatabasePath => Path.Combine(Root, "station.db");

    public string PassphrasePath => Path.Combine(Root, "passphrase.json");

    public string ReservePath => Path.Combine(Root, "reserve");

    /// <summary>Where uploads wait while they are read; emptied at every start.</summary>
    public string IncomingPath => Path.Combine(Root, "incoming");

    /// <summary>Opens a new file that only its owner can read.</summary>
    public static FileStream CreatePrivateFile(string path, FileMode mode = FileMode.CreateNew)
    {
        FileStreamOptions options = new() { Mode = mode, Access = FileAccess.ReadWrite };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        return new FileStream(path, options);
    }

    public void Create()
    {
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(Root);
        }
        else
        {
            Directory.CreateDirectory(Root, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }
    }

    /// <summary>Claims the folder for one station. The system drops the claim when the process dies.</summary>
    public IDisposable Claim()
    {
        Create();
        string lockPath = Path.Combine(Root, "station.lock");
        try
        {
            return new FileStream(lockPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (File.Exists(lockPath))
        {
            throw new SetupException($"{Root}: another station is using this folder. Stop it, or give this one its own with --data.", error);
        }
    }

    public void RequireDatabase()
    {
        if (!File.Exists(DatabasePath))
        {
            throw new SetupException($"{Root}: there is no station database here. Name the station's folder with --data.");
        }
    }
}
