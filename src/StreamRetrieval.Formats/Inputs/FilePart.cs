using StreamRetrieval.Formats.Swaths;

namespace StreamRetrieval.Formats.Inputs;

/// <summary>What the header of a file says that it holds. Parts of one kind, family and start belong together.</summary>
/// <param name="Family">Such as a sensor, or an ABI sector.</param>
internal abstract record FilePart(string Path, string Family, DateTime Start)
{
    /// <param name="parts">This one, and those that belong with it.</param>
    public abstract Gathering Gather(IReadOnlyList<FilePart> parts);
}

/// <summary>The files of one scene, as far as they are there.</summary>
/// <param name="IsComplete">Whether nothing more is worth waiting for.</param>
/// <param name="Open">Throws <see cref="InvalidDataException"/> if a file that it cannot do without is missing.</param>
internal sealed record Gathering(IReadOnlyList<FilePart> Parts, bool IsComplete, Func<InputSettings, IInputReport, Source> Open)
{
    /// <summary>Oldest first.</summary>
    public static IEnumerable<Gathering> Of(IEnumerable<FilePart> parts, IInputReport report) => parts.OrderBy(part => part.Start).GroupBy(part => (part.GetType(), part.Family, part.Start))
        .Select(group => report.Try(group.First().Path, () => group.First().Gather([.. group]))).OfType<Gathering>();
}

/// <summary>A swath that is whole in one file.</summary>
internal sealed record SingleSwath(string Path, string Family, DateTime Start, Func<IInputReport, Swath> Open) : FilePart(Path, Family, Start)
{
    /// <summary>False if it has fewer lines than its header says.</summary>
    public bool IsWhole { get; init; } = true;

    public override Gathering Gather(IReadOnlyList<FilePart> parts) => new(parts, IsWhole, (settings, report) => Open(report).AsSource(settings, report));
}
