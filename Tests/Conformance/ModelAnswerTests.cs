using System.Text.Json;
using PiisDsl.Tests.Reference.Objects;

namespace PiisDsl.Tests.Conformance;

/// <summary>
/// Holds the C# models in the folders of Models against the answers.json beside them. Their verdicts for every size are checked by
/// their generated tests.
/// </summary>
public class ModelAnswerTests
{
    const int MostReferenceStates = 500;

    static readonly Dictionary<string, Answers> ByType =
        Directory.GetFiles(Repository.PathOf("Tests/Conformance/Models"), "answers.json", SearchOption.AllDirectories)
            .SelectMany(path => JsonSerializer.Deserialize<Dictionary<string, Answers>>(File.ReadAllText(path), JsonSerializerOptions.Web)!)
            .ToDictionary();

    public static TheoryData<string> Types => [.. ByType.Keys];

    [Theory]
    [MemberData(nameof(Types))]
    public void The_product_gives_the_answers(string type)
    {
        var (answers, model) = (ByType[type], ModelOf(type));
        var sizes = Enumerable.Range(1, answers.StateCounts.Length);

        Assert.Equal(answers.StateCounts, sizes.Select(agents => (int)model.CountStates(agents)));
        Assert.Equal(answers.DeadlockFree.Select(ToOutcome), sizes.Select(agents => model.DeadlockFree.Verify(agents).Outcome));
        foreach (var spec in model.Specs)
            Assert.All(answers.Specs[spec.Name], answer => Assert.Equal(ToOutcome(answer.Value), spec.Verify(answer.Key).Outcome));
    }

    [Theory]
    [MemberData(nameof(Types))]
    public void The_reference_checker_gives_the_answers(string type)
    {
        var (answers, model) = (ByType[type], new ObjectModel(Type.GetType(type)!));
        foreach (var (index, states) in answers.StateCounts.Index().Where(count => count.Item <= MostReferenceStates))
        {
            var system = new ObjectSystem(model, [index + 1]);
            Assert.Equal((states, answers.DeadlockFree[index]), (system.Graph.Count, system.IsDeadlockFree));
            foreach (var spec in ModelOf(type).Specs)
            {
                if (answers.Specs[spec.Name].TryGetValue(index + 1, out bool holds))
                    Assert.Equal(holds, system.Satisfies(spec.Formula, spec.Fair));
            }
        }
    }

    static Model ModelOf(string type) => (Model)Type.GetType(type, throwOnError: true)!.GetProperty("Model")!.GetValue(null)!;

    static Outcome ToOutcome(bool holds) => holds ? Outcome.Holds : Outcome.Fails;

    /// <param name="StateCounts">From one agent up.</param>
    /// <param name="Specs">Each spec's truth, by the number of agents.</param>
    sealed record Answers(int[] StateCounts, bool[] DeadlockFree, Dictionary<string, Dictionary<int, bool>> Specs);
}
