using StreamRetrieval;

var found = Clouds.Retrieve(new Pixels
{
    Sensor = "viirs-npp",
    Time = new DateTimeOffset(2023, 4, 13, 6, 30, 0, TimeSpan.Zero),
    Latitude = [10],
    Longitude = [-30],
    ViewZenith = [20],
    BrightnessK = new Dictionary<string, float[]> { ["m15"] = [215], ["m16"] = [214.5f] },
});

Console.WriteLine($"{found.Kind[0]} at {found.Values["cloud_temperature_k"][0]:0} ± {found.Values["cloud_temperature_k_sd"][0]:0} K");
