namespace PcgEdge.Station.Storage;

/// <summary>
/// Space held back in a file of its own. When the disk fills it is given up, so that the recording under way can be saved and
/// old exams deleted; nothing new begins until it can be taken again.
/// </summary>
internal sealed class DiskReserve(DataFolder folder)
{
    private const long SizeBytes = 8 << 20;
    private const long LowBytes = 200 << 20;

    private readonly Lock _lock = new();

    /// <summary>True when it is time to warn.</summary>
    public bool IsLow => new DriveInfo(folder.Root).AvailableFreeSpace < LowBytes;

    public bool TryTake()
    {
        lock (_lock)
        {
            if (new FileInfo(folder.ReservePath) is { Exists: true, Length: SizeBytes })
            {
                return true;
            }

            try
            {
                using FileStream file = new(folder.ReservePath, new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write, PreallocationSize = SizeBytes });
                file.SetLength(SizeBytes);
                return true;
            }
            catch (IOException)
            {
                Release();
                return false;
            }
        }
    }

    /// <returns>True when there was space to give up.</returns>
    public bool Release()
    {
        lock (_lock)
        {
            bool held = File.Exists(folder.ReservePath);
            File.Delete(folder.ReservePath);
            return held;
        }
    }
}
