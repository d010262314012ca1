namespace StreamRetrieval.Retrievals;

/// <summary>Remembers at least the last <paramref name="capacity"/> ids. A repeat reaches back one open scene, which is far less.</summary>
internal sealed class RecentIds(int capacity = 500_000)
{
    private HashSet<string> newer = [], older = [];

    /// <summary>False for an id that is remembered.</summary>
    public bool Add(string id)
    {
        if (newer.Count >= capacity)
        {
            (older, newer) = (newer, []);
        }

        return !older.Contains(id) && newer.Add(id);
    }
}
