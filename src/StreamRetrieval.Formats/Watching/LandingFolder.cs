using StreamRetrieval.Formats.Inputs;

namespace StreamRetrieval.Formats.Watching;

/// <param name="Settle">A file is read once it has not changed for this long.</param>
/// <param name="Wait">How long an unreadable file may yet become whole, and how long a scene waits for a file that is late.</param>
internal sealed record WatchTimes(TimeSpan Settle, TimeSpan Wait);

/// <summary>What each file of a folder holds, while other programs write to it.</summary>
internal sealed class LandingFolder<TContent>(string folder, WatchTimes times, IInputReport report, Func<string, TContent> read)
    where TContent : class
{
    /// <summary>Copying programs give a file one of these endings until it is whole.</summary>
    private static readonly string[] Unfinished = [".partial", ".part", ".filepart", ".tmp", ".temp", ".crdownload"];

    private readonly SortedDictionary<string, Entry> entries = new(StringComparer.Ordinal);

    /// <summary>The files that have been read, by name. One that has changed since is left out until it is read again.</summary>
    public IEnumerable<Entry> Landed => entries.Values.Where(entry => entry.Content is not null);

    /// <summary>Looks at the folder once, and says whether <see cref="Landed"/> has changed.</summary>
    public bool Look(DateTime now)
    {
        var (present, hasChanged) = (List(), false);
        foreach (var gone in entries.Keys.Except(present.Keys).ToList())
        {
            hasChanged |= entries.Remove(gone);
        }

        foreach (var (path, stamp) in present)
        {
            if (entries.GetValueOrDefault(path) is not { } entry || entry.Stamp != stamp)
            {
                entries[path] = new(path, stamp, now);
            }
            else if (!entry.IsRead && now - entry.Since >= times.Settle)
            {
                entry.IsRead = true;
                hasChanged |= (entry.Content = Read(entry)) is not null;
            }
            else if (entry.Fault is { } fault && now - entry.Since >= times.Wait)
            {
                report.Failed(path, fault);
                entry.Fault = null;
            }
        }

        return hasChanged;
    }

    private TContent? Read(Entry entry)
    {
        try
        {
            return read(entry.Path);
        }
        catch (NotAnInputException other)
        {
            report.Note($"{entry.Path}: passed over, as {other.Message}");
        }
        catch (Exception error)
        {
            entry.Fault = InputReport.Cause(error);
        }

        return null;
    }

    // A folder that cannot be listed for a while, as on a network share, is taken to be as it was.
    private Dictionary<string, (long, DateTime)> List()
    {
        try
        {
            return FileKinds.Expand(folder).Where(path => !Unfinished.Contains(Path.GetExtension(path))).Select(path => (Name: path, File: new FileInfo(path)))
                .Select(found => (found.Name, File: found.File.LinkTarget is null ? found.File : (FileInfo)found.File.ResolveLinkTarget(returnFinalTarget: true)!))
                .Where(found => found.File.Exists).ToDictionary(found => found.Name, found => (found.File.Length, found.File.LastWriteTimeUtc));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            report.Note($"{folder} cannot be listed ({error.Message}); still trying");
            return entries.Values.ToDictionary(entry => entry.Path, entry => entry.Stamp);
        }
    }

    /// <summary>One state of a file. Why it could not be read is held back, as the rest of it may yet come.</summary>
    /// <param name="since">When it was first seen so.</param>
    public sealed class Entry(string path, (long Length, DateTime Written) stamp, DateTime since)
    {
        public string Path => path;

        public (long Length, DateTime Written) Stamp => stamp;

        public DateTime Since => since;

        public bool IsRead { get; set; }

        public TContent? Content { get; set; }

        public string? Fault { get; set; }
    }
}
