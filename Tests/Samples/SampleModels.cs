using System.Reflection;
using PiisDsl.Numbers;
using PiisDsl.Samples;

namespace PiisDsl.Tests.Samples;

/// <summary>Every sample that has specs, found by reflection so that a new one cannot be forgotten.</summary>
internal static class SampleModels
{
    public static IReadOnlyDictionary<string, Model> ByName { get; } = typeof(Robot).Assembly.GetExportedTypes()
        .Where(type => type.GetCustomAttributes<SpecAttribute>().Any())
        .ToDictionary(type => type.Name, type => (Model)type.GetProperty(nameof(Robot.Model))!.GetValue(null)!);

    public static TheoryData<string> Names => [.. ByName.Keys];

    public static TheoryData<string> NamesWithRanges => [.. WithRanges];

    public static TheoryData<string> NamesWithoutReferences =>
        [.. WithRanges.Where(name => !ByName[name].Definition.Components.Any(component => component.ToShape().RefersToAgents))];

    static IEnumerable<string> WithRanges => ByName.Keys.Where(name => !Integers.AreIn(ByName[name].TransitionSystem.Shape));

    /// <param name="name">"Type.Spec".</param>
    public static Specification Spec(string name)
    {
        string[] parts = name.Split('.');
        return ByName[parts[0]].Specs.Single(spec => spec.Name == parts[1]);
    }
}
