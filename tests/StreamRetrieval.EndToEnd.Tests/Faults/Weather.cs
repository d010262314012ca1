using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Ground;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.EndToEnd.Tests.Faults;

internal sealed record Input(string Topic, int Partition, string Key, byte[] Body);

/// <summary>Three imagers, a sounder and three sites, whose producers repeat, reorder and drop messages, send garbage, and die in mid-scene.</summary>
internal static class Weather
{
    /// <summary>Small areas count, and a region covers the swath, so that any part of a scene has alerts of its own.</summary>
    public const string Rules = """
        "alerts": { "least_area_km2": 100 }, "regions": [{ "name": "swath", "latitude": 48, "longitude": -3, "radius_km": 900, "share": 0.3 }]
        """;

    public static List<Input> Of(Random random)
    {
        // Keys share partitions, so that the offset which one holds back cuts into the scenes of the others.
        List<Queue<Input>> producers =
        [
            .. Enumerable.Range(0, 3).Select(number => Producer(Imager(number), number % 2, random)),
            Producer(new SimulatedSounder(SensorCatalog.Get("mhs-n19"), 1, 4).Strips().Select(strip => strip.Block), 0, random),
            .. Enumerable.Range(0, 3).Select(number => Producer(Site($"site-{number}", random), number % 2 * 3, random)),
        ];
        return [.. producers.SelectMany(queue => queue.Select((input, index) => (Due: (index + random.NextDouble()) / queue.Count, Input: input))).OrderBy(entry => entry.Due).Select(entry => entry.Input)];
    }

    // Scenes of five small blocks. The last never gets its end.
    private static IEnumerable<Observation> Imager(int number) => new SimulatedPass(SensorCatalog.Get("viirs-npp"), 1, 2.9).Strips()
        .Select(strip => Strip.Split(strip.Block, mostColumns: 32).ElementAt(7 + 2 * number))
        .Select((block, index) => block with { Place = block.Place with { Key = $"imager-{number}", Scene = $"imager-{number}-{(index + number) / 5}", EndsScene = (index + number) % 5 == 4 && index < 22 } });

    // Spells of supercooled cloud and clear sky, of which some are too short to count.
    private static IEnumerable<Observation> Site(string name, Random random)
    {
        var isCloudy = false;
        for (var minute = 30; minute < 110; minute++)
        {
            isCloudy ^= random.Next(6) == 0;
            var empty = new Spectrum(new(name, 45, 0, 0), SimulatedPass.Start.AddMinutes(minute), [], []) { Profile = SimulatedPass.Air };
            yield return SimulatedSite.Observe(empty, isCloudy ? AlertTests.Supercooled : SimulatedCloud.None, random).Spectrum;
        }
    }

    private static Queue<Input> Producer(IEnumerable<Observation> observations, int partition, Random random)
    {
        var sent = new List<Input>();
        foreach (var observation in observations)
        {
            var (topic, body) = InputMessage.Encode(observation);
            var input = new Input(topic, partition, observation.Key, body.ToArray());
            switch (sent.Count < 3 ? -1 : random.Next(25))
            {
                case 0:
                    sent.AddRange([.. sent[^random.Next(1, 4)..], input]);
                    break;
                case 1:
                    sent.Insert(sent.Count - 1, input);
                    break;
                case 2:
                    break;
                case 3:
                    sent.Add(input with { Body = input.Body[..1000] });
                    break;
                default:
                    sent.Add(input);
                    break;
            }
        }

        return new(sent);
    }
}
