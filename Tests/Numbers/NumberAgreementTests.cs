using PiisDsl.Running;
using PiisDsl.Tests.Generator;
using PiisDsl.Tests.Properties;
using PiisDsl.Tests.Reference.Objects;
using Xunit.Abstractions;

namespace PiisDsl.Tests.Numbers;

/// <summary>
/// Holds proofs about random models against the reference checker on real numbers. That sees only the start of each system, but any
/// violation there is real.
/// </summary>
public class NumberAgreementTests(ITestOutputHelper output)
{
    const int ModelsPerBatch = 6;
    const int CandidateQuestions = 24;
    const int QuestionsOfEachKind = 3;
    const int FewStates = 25;
    const int MostStates = 500;

    readonly List<string> proofs = [];
    readonly List<string> failures = [];
    int refuted;

    [Fact]
    public void No_guess_proves_what_real_numbers_refute()
    {
        for (int batch = 0; batch < Trials.Scale; batch++)
            CompareBatch(Enumerable.Range(batch * ModelsPerBatch, ModelsPerBatch));

        output.WriteLine($"{refuted} refuted; proved: {string.Join(", ", proofs.CountBy(name => name))}");
        Assert.True(failures.Count == 0, string.Join("\n\n", failures));
        Assert.NotEqual(0, refuted);
        Assert.Equal(["blind stamps", "intervals", "stamps"], proofs.Distinct().Order());
    }

    void CompareBatch(IEnumerable<int> seeds)
    {
        var cases = (from seed in seeds
                     let writer = new RandomNumberSource(new Dice(stream: 22, (ulong)seed))
                     select (Space: $"Seed{seed}", Writer: writer, Source: writer.Write($"Seed{seed}"))).ToList();
        var assembly = new GeneratorRun([.. cases.Select(each => each.Source)]).Assembly;
        foreach (var (space, writer, source) in cases)
        {
            if (Record.Exception(() => Compare(assembly.GetType($"{space}.Agent", throwOnError: true), writer)) is { } failure)
                failures.Add($"{source}\n{failure}");
        }
    }

    void Compare(Type type, RandomNumberSource writer)
    {
        var (objects, product) = (new ObjectModel(type), (Model)type.GetProperty("Model").GetValue(null));
        var shallow = new ObjectSystem(objects, [2], FewStates);
        ObjectSystem[] deep = [new(objects, [2], MostStates), new(objects, [3], MostStates)];

        // A wrong proof is most likely where the first steps show nothing. The reference checker tries only some values of a choice.
        bool hasAllChoices = !product.TransitionSystem.Actions.Any(action => action.Parameters.Count > 0);
        var questions = Enumerable.Range(0, CandidateQuestions).Select(_ => writer.NextQuestion()).Prepend(Question.NoDeadlock)
            .Where(question => (hasAllChoices || question is { Fair: false, Formula: not null }) && Holds(question, shallow))
            .ToLookup(question => Array.TrueForAll(deep, system => Holds(question, system)));
        foreach (var question in questions[false].Take(QuestionsOfEachKind))
        {
            var spec = SpecOf(question, product);
            Assert.True(Guesses.Proving(spec, Work.Second / 16) is [], $"{question} is false, but has a proof");
            Assert.True(spec.Verify(new VerifyOptions { MaxAgents = 3 }).Outcome == Outcome.Fails, $"{question} does not fail");
            refuted++;
        }

        foreach (var question in questions[true].Take(QuestionsOfEachKind))
            proofs.AddRange(Guesses.Proving(SpecOf(question, product), Work.Second / 16));
    }

    static Specification SpecOf(Question question, Model model) =>
        question.Formula is null ? model.DeadlockFree : model.Spec(question.Formula, question.Fair);

    static bool Holds(Question question, ObjectSystem system) =>
        question.Formula is { } formula ? system.Satisfies(formula, question.Fair) : system.IsDeadlockFree;
}
