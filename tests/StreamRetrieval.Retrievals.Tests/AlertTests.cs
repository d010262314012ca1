using StreamRetrieval.Retrievals.Alerts;
using StreamRetrieval.Retrievals.Ground;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Retrievals.Tests;

public class AlertTests
{
    private static readonly AlertRules Rules = new() { RaiseAfterSeconds = 60, ClearAfterSeconds = 90, LongestGapSeconds = 100 };

    /// <summary>One record each 30 s: S is supercooled, c clear, ? between the thresholds, h a shut hatch, and a space no record.</summary>
    [Theory]
    [InlineData("cSSSSccccc", "   R    C ")]
    [InlineData("SScSScSS", "        ")]
    [InlineData("SSS??????ccc", "  R         ")]
    [InlineData("SSScccScccc", "  R       C")]
    [InlineData("SShSSShhhhhh", "     R      ")]
    [InlineData("SS    SSSc     c", "        R       ")]
    [InlineData("S  S", "   R")]
    public void A_site_changes_state_only_after_an_unbroken_run(string sky, string expected)
    {
        var watch = new SiteWatch(Rules);
        Assert.Equal(expected, string.Concat(sky.Select((letter, step) => letter == ' ' ? ' ' : watch.Judge(Record(letter, step), step)?.Kind.ToString()[0] ?? ' ')));
    }

    [Fact]
    public void Late_and_repeated_records_neither_count_nor_break_a_run()
    {
        var watch = new SiteWatch(Rules);
        Assert.All(new[] { ('S', 5), ('S', 5), ('S', 0), ('S', 6), ('c', 4) }, record => Assert.Null(watch.Judge(Record(record.Item1, record.Item2), 0)));
        Assert.Equal(AlertKind.Raised, watch.Judge(Record('S', 7), 0).Kind);
    }

    [Fact]
    public void After_a_restart_a_standing_alert_is_cleared_and_not_raised_again()
    {
        var before = new SiteWatch(Rules);
        var raised = Enumerable.Range(0, 3).Select(step => before.Judge(Record('S', step), step)).ToList()[2];
        var after = new SiteWatch(Rules, new AlertHistory([raised]).LastOf("site"));
        var told = "SSSSSScccc".Select((letter, step) => after.Judge(Record(letter, step), step)).Where(alert => alert is not null).ToList();
        Assert.Equal((AlertKind.Cleared, raised.Time), (Assert.Single(told).Kind, told[0].Since));
    }

    [Fact]
    public void An_area_is_joined_across_messages()
    {
        var watch = new SceneWatch();
        foreach (var sighting in new[] { Sighting(0, (3, 0), (0, 9)), Sighting(16, (4, 1)) })
        {
            watch.Add(sighting);
        }

        Assert.Equal(2 * 16 * 4, Assert.Single(watch.End(new() { LeastAreaKm2 = 100 }, [])).AreaKm2);
    }

    [Theory]
    [InlineData(-179.9, 60, true)]
    [InlineData(179.9, 60.4, true)]
    [InlineData(179.9, 60.5, false)]
    [InlineData(-179.1, 60, false)]
    public void A_region_of_fifty_kilometres_reaches_over_the_date_line(double east, double north, bool isInside)
        => Assert.Equal(isInside, WatchedRegion.Circle("strait", 0.25, new(179.9, 60), 50).Contains(east, north));

    private static GroundProduct Record(char sky, int step) => new(new(new("site", 45, 0, 0), SimulatedPass.Start.AddSeconds(30 * step), [], []))
    {
        SupercooledProbability = sky switch { 'S' => 0.9f, 'c' => 0.1f, '?' => 0.5f, _ => float.NaN },
    };

    // Each cell is full of supercooled pixels of 4 km².
    private static BlockSighting Sighting(int firstLine, params (int Row, int Column)[] cells)
        => new(new BlockPlace("sector", "scan", firstLine, 0, 16, 64, true, false), SimulatedPass.Start, cells.ToDictionary(cell => cell, cell =>
        {
            var tally = new SupercooledTally();
            for (var pixel = 0; pixel < 16; pixel++)
            {
                tally.Add(new(0.02 * (4 * cell.Column + pixel % 4), 0.02 * (4 * cell.Row + pixel / 4)), 4, 0.9f, 260, 3000, 50);
            }

            return tally;
        }), []);
}
