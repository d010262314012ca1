using StreamRetrieval.Formats.Ground;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Profiles;
using StreamRetrieval.Retrievals;

namespace StreamRetrieval.Formats.Watching;

/// <summary>Decides, at each look at a station's folder, what is ready and has not been sent. It reads no clock, and knows no broker.</summary>
internal sealed class FolderWatch(string folder, InputSettings settings, SentLedger ledger, WatchTimes times, IInputReport report)
{
    private readonly LandingFolder<InputContents> files = new(folder, times, report, InputContents.Of);
    private readonly HashSet<string> tableScenes = [];

    /// <summary>The state of the files with which each thing was last tried. It is not tried again until they change.</summary>
    private Dictionary<string, string> tried = [];
    private InputSettings current = settings;

    /// <summary>Forecasts and soundings, taken up as they land.</summary>
    public LandingFolder<ProfileFile>? Profiles { get; init; }

    public LandingFolder<List<(DateTime Time, float BaseM)>>? CloudBases { get; init; }

    /// <summary>Gives what is due. Each observation is noted as sent when the next is asked for, so ask only once the broker has it.</summary>
    public IEnumerable<Observation> Look(DateTime now)
    {
        current = Profiles?.Look(now) == true ? current with { Profiles = new([.. Profiles.Landed.Select(file => file.Content!)], report) } : current;
        current = CloudBases?.Look(now) == true ? current with { CloudBases = new([.. CloudBases.Landed.SelectMany(file => file.Content!)]) } : current;
        files.Look(now);
        List<Consignment> all = [.. Scenes(now), .. Spectra(), .. Others()];
        var before = tried;
        tried = all.DistinctBy(each => each.Name).Where(each => before.ContainsKey(each.Name)).ToDictionary(each => each.Name, each => before[each.Name]);
        return all.Where(each => tried.GetValueOrDefault(each.Name) != each.State).DistinctBy(each => each.Name).SelectMany(each => Send(each, now));
    }

    private IEnumerable<Observation> Send(Consignment consignment, DateTime now)
    {
        var (name, file, wasTried) = (consignment.Name, Path.GetFullPath(consignment.Path), tried.ContainsKey(consignment.Name));
        var sent = ledger[name] ?? new(name, file, 0, IsDone: false, now);
        tried[name] = consignment.State;
        if (sent.IsDone)
        {
            if (wasTried)
            {
                report.Note($"{name} has been sent, so the files that came or changed since are passed over");
            }

            yield break;
        }

        foreach (var observation in report.Try(consignment.Path, consignment.Open)?.Skip(sent.Messages) ?? [])
        {
            yield return observation;
            ledger.Note(sent = sent with { Messages = sent.Messages + 1, At = now });
        }

        if (!consignment.Grows && sent is { Messages: > 0, IsDone: false })
        {
            ledger.Note(sent with { IsDone = true });
        }
    }

    // A scene goes when it is complete, or when nothing more has come for it for a while.
    private IEnumerable<Consignment> Scenes(DateTime now)
    {
        var landed = files.Landed.ToDictionary(file => file.Path);
        return from scene in Gathering.Of(landed.Values.SelectMany(file => file.Content!.Parts), new Noted(report))
               let parts = scene.Parts.Select(part => landed[part.Path]).ToList()
               let name = SceneName.Of(scene.Parts[0].Family, scene.Parts[0].Start)
               where scene.IsComplete || now - parts.Max(file => file.Since) >= times.Wait || ledger[name] is { IsDone: true }
               select new Consignment(name, parts[0].Path, State(parts), () => Open(scene, name));
    }

    private IEnumerable<Observation> Open(Gathering scene, string name)
    {
        if (!scene.IsComplete)
        {
            report.Note($"{name}: nothing more has come for {times.Wait.TotalSeconds} s, so it goes on with what is there");
        }

        return scene.Open(current, report).Observations;
    }

    // A day file is known by its site and its first spectrum, whatever it is called, and gains spectra at its end.
    private IEnumerable<Consignment> Spectra()
    {
        List<SpectrumFile> second = [.. files.Landed.Select(file => file.Content!.Spectra).OfType<SpectrumFile>().Where(spectra => spectra.IsSecondChannel)];
        return from file in files.Landed
               let spectra = file.Content!.Spectra
               where spectra is { IsSecondChannel: false }
               orderby spectra.Start, spectra.Count descending
               select new Consignment($"{spectra.Site}/{spectra.Start.Iso()}", file.Path, State([file]), () => SiteSeries
                   .Group([spectra, .. second.Where(other => other.Site == spectra.Site && SiteSeries.Overlap(spectra, other))], current, report).Single().Observations)
               { Grows = true };
    }

    private IEnumerable<Consignment> Others() => files.Landed.Where(file => file.Content!.Whole is not null).Select(file => new Consignment(
        $"{Path.GetRelativePath(folder, file.Path)}/{file.Stamp.Length}/{file.Stamp.Written.Iso()}", file.Path, State([file]), () => file.Content!.Whole!(current, report, tableScenes).Observations));

    private static string State(List<LandingFolder<InputContents>.Entry> parts) => string.Join(' ', parts.Select(file => $"{file.Stamp.Length}/{file.Stamp.Written.Ticks}"));

    /// <param name="Name">In the ledger.</param>
    private sealed record Consignment(string Name, string Path, string State, Func<IEnumerable<Observation>> Open)
    {
        public bool Grows { get; init; }
    }

    /// <summary>What goes wrong at every look is said once.</summary>
    private sealed class Noted(IInputReport report) : IInputReport
    {
        public void Failed(string path, string cause) => report.Note($"{path}: {cause}");

        public void Note(string text) => report.Note(text);
    }
}
