using System.Globalization;
using System.Text.RegularExpressions;
using PiisDsl.Samples;
using PiisDsl.Tests.Conformance;
using PiisDsl.Tests.Properties;
using PiisDsl.Tests.Reference;
using PiisDsl.Tests.Samples;

namespace PiisDsl.Tests.Exports;

/// <summary>Asks a real MCMAS about the exports.</summary>
public partial class McmasTests
{
    [McmasTheory]
    [MemberData(nameof(ConformanceCase.Names), MemberType = typeof(ConformanceCase))]
    public void It_gives_the_known_answers(string name)
    {
        var known = ConformanceCase.Named(name);
        var model = known.Model.ToProduct();

        for (int agents = 1; agents <= Math.Min(3, known.StateCounts.Length); agents++)
            Assert.Equal((known.DeadlockFree[agents - 1], known.StateCounts[agents - 1]), Ask(model.DeadlockFree.ToIspl(agents)));
        Assert.All(known.Specs, spec => Assert.Equal(
            spec.Holds.Take(2),
            spec.Answers.Take(2).Select(answer => Ask(model.Spec(spec.Formula, spec.Fair).ToIspl(answer.Agents)).Holds)));
    }

    [McmasTheory]
    [MemberData(nameof(SampleModels.NamesWithoutReferences), MemberType = typeof(SampleModels))]
    public void It_agrees_on_the_samples(string name)
    {
        var model = SampleModels.ByName[name];
        int[] agents = name switch
        {
            nameof(SemaphoreWorker) or nameof(HastySemaphoreWorker) => [4],
            nameof(BitTransmission) or nameof(PiisDsl.Samples.Drivers.BoundedChannel) => [1, 1],
            _ => [3],
        };

        // ISPL has no strong fairness.
        bool hasStrong = model.TransitionSystem.Shape.Templates.Any(template => template.Routines.Any(routine => routine.IsStrong));
        var specs = model.Specs.Where(spec => !(spec.Fair && hasStrong));
        Assert.All(specs.Append(model.DeadlockFree), spec => AssertAgreement(model, spec, agents));
    }

    [McmasTheory]
    [InlineData("forall i, j: AG (i.IsFar -> K(i, j.IsFar && j.Veto > -3))", false)]
    [InlineData("forall i, j: AG (i.Mode == j.Mode || i.K != j.K)", false)]
    [InlineData("forall i: AF (i.Veto == 1)", true)]
    [InlineData("forall i: AF (i.Mode == Grüße)", true)]
    [InlineData("true", false)]
    [InlineData("AF false", true)]
    public void It_reads_awkward_names_and_types(string formula, bool fair) =>
        AssertAgreement(Formulae.Model, Formulae.Model.Spec(formula, fair), [2]);

    [McmasTheory]
    [InlineData("AF (env.Count == 2)", true)]
    [InlineData("forall i: AG (env.Count == 2 -> K(i, env.Count > 0))", false)]
    public void It_reads_an_agent_without_state(string formula, bool fair) =>
        AssertAgreement(Stateless.Model, Stateless.Model.Spec(formula, fair), [2]);

    [McmasTheory]
    [MemberData(nameof(Trials.Families), MemberType = typeof(Trials))]
    [MemberData(nameof(Trials.FixedSizeFamilies), MemberType = typeof(Trials))]
    public void It_agrees_with_the_reference_on_random_cases(Family family) => Trials.Check(family, seed: 3, models: 4, (trial, question) =>
    {
        foreach (var system in trial.Systems(question, trial.SizesInReach(question).Take(2).Last()))
        {
            if (IsBeyondIspl(trial.Tables, question))
            {
                Assert.Throws<NotSupportedException>(() => trial.Spec(question).ToIspl(system.Sizes));
                continue;
            }

            if (system.CanFault)
            {
                Assert.Throws<ModelException>(() => trial.Spec(question).ToIspl(system.Sizes));
                continue;
            }

            var (holds, states) = Ask(trial.Spec(question).ToIspl(system.Sizes));
            Assert.Equal(question.HoldsIn(system), holds);
            if (!question.Fair)
                Assert.Equal(system.Graph.Count, states);
        }
    });

    static bool IsBeyondIspl(TableModel model, Question question)
    {
        bool hasKnowledge = ClaimParser.Parse(question.Formula ?? "true").Body
            .Contains(part => part is Expression.Known or Expression.CommonlyKnown);
        return (hasKnowledge && model.Templates.Any(template => template.MarkedField is not null))
            || (question.Fair && model.Components().Any(component => component.Routines.Any(routine => routine.Strong)));
    }

    static void AssertAgreement(Model model, Specification spec, int[] agents)
    {
        var (holds, states) = Ask(spec.ToIspl(agents));

        Assert.Equal(spec.Verify(agents).Outcome, holds ? Outcome.Holds : Outcome.Fails);
        if (!spec.Fair)
            Assert.Equal((double)model.CountStates(agents), states, tolerance: states * 1e-5);
    }

    // It prints six digits of the count.
    static (bool Holds, double States) Ask(string ispl)
    {
        string output = Tools.Run(Tools.Mcmas!, ispl);
        var answer = Answer().Match(output);
        Assert.True(answer.Success, $"{output}\n{ispl}");
        return (answer.Groups[1].Value == "TRUE", double.Parse(answer.Groups[2].Value, CultureInfo.InvariantCulture));
    }

    [GeneratedRegex(@"is (TRUE|FALSE) in the model.*number of reachable states = (\S+)", RegexOptions.Singleline)]
    private static partial Regex Answer();
}
