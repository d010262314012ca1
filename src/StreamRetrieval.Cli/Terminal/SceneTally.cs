using StreamRetrieval.Cli.Pictures;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Retrievals;

namespace StreamRetrieval.Cli.Terminal;

/// <summary>Sums up the products that a demo has read back, as a line for each scene now and then.</summary>
internal sealed class SceneTally
{
    private readonly Dictionary<string, Tally> scenes = [];

    public long Rows { get; private set; }

    public void Add(TableProduct product)
    {
        var batch = product.Batch;
        var name = MapTile.SceneOf(batch);
        var tally = scenes.TryGetValue(name, out var known) ? known : scenes[name] = new();
        foreach (var phase in MapTile.Phases(batch))
        {
            tally.ByPhase[phase]++;
        }

        tally.ColdestK = (batch.Floats(Quantities.Temperature.Name) ?? []).Where(float.IsFinite).Append(tally.ColdestK).Min();
        (tally.IsNew, Rows) = (true, Rows + batch.Length);
    }

    /// <summary>A line for each scene that has grown since the last call.</summary>
    public IEnumerable<string> News()
    {
        foreach (var (name, tally) in scenes.Where(scene => scene.Value.IsNew))
        {
            var rows = tally.ByPhase.Sum();
            var shares = Enum.GetValues<Phase>().Where(phase => tally.ByPhase[(int)phase] > 0).Select(phase => $"{Names.Of(phase)} {(double)tally.ByPhase[(int)phase] / rows:0%}");
            tally.IsNew = false;
            yield return Reporter.Printable($"{name}  {rows,9:N0} rows  {string.Join(", ", shares)}{(float.IsFinite(tally.ColdestK) ? $"; coldest cloud {tally.ColdestK:0} K" : "")}");
        }
    }

    private sealed class Tally
    {
        public long[] ByPhase { get; } = new long[Enum.GetValues<Phase>().Length];

        public float ColdestK { get; set; } = float.PositiveInfinity;

        public bool IsNew { get; set; }
    }
}
