using System.Globalization;
using PiisDsl.Analyzers.Effects;
using PiisDsl.Language.Formulas;
using static PiisDsl.Generator.Reading.ModelProblemKind;

namespace PiisDsl.Analyzers.Formulas;

/// <summary>Checks the formulas of one model, and the propositions that they name.</summary>
internal sealed class SpecRules(ModelReading model, EffectRules effects, Action<Diagnostic> report)
{
    const int OutcomeFails = 1;

    /// <summary>Another error may have kept members or whole types out of the model, so a name that seems unknown may be right.</summary>
    readonly bool mayLackMembers = model.Problems.Any(problem =>
        problem.Kind is Incomplete or UnsupportedState or UnsupportedInheritance or BadComposition or BadEnvironment);

    public void CheckAttribute(SpecReading spec)
    {
        if (spec.Attribute.Argument(1) is not { } argument)
            return;

        var last = spec.Attribute.Syntax()!.ArgumentList!.Arguments.Last();
        var fair = new SpecOption("Set", "Fair = ", spec.Attribute.Argument("Fair"), last);
        var agents = new SpecOption("Set", "Agents = ", spec.Attribute.Argument("Agents"), last);
        int? size = spec.Attribute.Named("Agents") is int given and not 0 ? given : null;

        // A spec that is meant to fail may well be there to show that the system can stop.
        bool needsNoFairness = spec.Fair || spec.Attribute.Named("Expect") is OutcomeFails;
        var sentence = Check(new FormulaSource(spec.Formula, argument), needsNoFairness, size, fair, agents);

        // A negative option is reported with the model.
        if (size > 0)
            CheckSize(sentence, size.Value, agents);
    }

    public void CheckCall(IInvocationOperation call, string formula, ArgumentSyntax argument)
    {
        var fairArgument = call.Arguments.FirstOrDefault(other => other.Parameter?.Name == "fair");
        var sizeArgument = call.Arguments.FirstOrDefault(other => other.Parameter?.Name == "agents");
        var last = ((BaseArgumentListSyntax)argument.Parent!).Arguments.Last();
        var fair = new SpecOption("Pass", "fair: ", Written(fairArgument), last);
        var agents = new SpecOption("Pass", "agents: ", Written(sizeArgument), last);

        bool mayBeFair = fairArgument?.Value.ConstantValue.Value is not false;
        int? knownSize = sizeArgument?.Value.ConstantValue.Value as int?;
        int? size = sizeArgument is null ? null : knownSize ?? SizeRule.MostAgents;
        var sentence = Check(new FormulaSource(formula, argument.Expression), mayBeFair, size, fair, agents);
        if (knownSize is not null)
            CheckSize(sentence, knownSize.Value, agents);
    }

    static ExpressionSyntax? Written(IArgumentOperation? argument) =>
        argument is { IsImplicit: false, Syntax: ArgumentSyntax given } ? given.Expression : null;

    Sentence? Check(FormulaSource source, bool isFair, int? size, SpecOption fair, SpecOption agents)
    {
        if (model.Shape.Templates.Count == 0)
            return null;

        var result = FormulaCompiler.Compile(source.Text, model.Shape, isFair, size);
        foreach (var problem in result.Problems)
        {
            if (mayLackMembers && problem.Kind is FormulaProblemKind.UnknownName or FormulaProblemKind.FreeVariable)
                continue;
            var fix = problem.Kind switch
            {
                FormulaProblemKind.UnfairEventuality => fair.SetTo("true"),
                FormulaProblemKind.InnerQuantifier or FormulaProblemKind.Existential => agents.SetTo(SuggestSize(source)),
                _ => source.Translate(problem.Fix),
            };
            report(Catalogue.For(problem.Kind).At(source.Locate(problem.Range), problem.Message, fix));
        }

        foreach (var reading in result.Sentence.Readings().Distinct().OrderBy(reading => reading.Range.Start))
            effects.CheckProposition(model.Components[reading.Component], reading.Proposition, source.Locate(reading.Range));
        return result.Sentence;
    }

    string SuggestSize(FormulaSource source)
    {
        var sentence = FormulaCompiler.Compile(source.Text, model.Shape, fair: true, SizeRule.MostAgents).Sentence;
        return SizeRule.Suggest(sentence, model.Shape).ToString(CultureInfo.InvariantCulture);
    }

    void CheckSize(Sentence? sentence, int size, SpecOption agents)
    {
        if (sentence is not null && !mayLackMembers && SizeRule.FindComplaint(sentence, model.Shape, size) is { } complaint)
            report(Catalogue.For(BadSpecOption).At(agents.Location, complaint));
    }
}
