using System.Globalization;
using PiisDsl.Benchmarks.Harness;
using PiisDsl.Benchmarks.Suites;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
if (args is [Child.Flag, var work, .. var arguments])
{
    Child.Run(work, arguments);
    return 0;
}

(string Name, Action<Comparison> Run)[] suites =
[
    ("robots", RobotSuite.Run),
    ("protocols", ProtocolSuite.Run),
    ("anonymity", AnonymitySuite.Run),
    ("kernel", KernelSuite.Run),
    ("samples", SampleSuite.Run),
    ("progress", ProgressSuite.Run),
    ("collections", CollectionSuite.Run),
    ("integers", IntegerSuite.Run),
    ("tables", TableSuite.Run),
    ("wide", WideStateSuite.Run),
    ("sharing", SharingSuite.Run),
    ("drivers", DriverSuite.Run),
    ("cubicle", CubicleSuite.Run),
    ("generator", GeneratorSuite.Run),
];
if (args.Except(suites.Select(suite => suite.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no suite '{unknown}'. Name any of: {string.Join(", ", suites.Select(suite => suite.Name))}.");
    return 2;
}

using var comparison = new Comparison();
foreach (var suite in suites.Where(suite => args.Length == 0 || args.Contains(suite.Name)))
    suite.Run(comparison);
return comparison.AllAgree ? 0 : 1;
