using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;
using PiisDsl.Analyzers.Effects;
using PiisDsl.Generator.Reading;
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

        // A spec that is meant to fail may well be there to show that the system can stop.
        bool needsNoFairness = spec.Fair || spec.Attribute.Named("Expect") is OutcomeFails;
        var change = spec.Attribute.Argument("Fair") is { } fair
            ? new TextChange(fair.Span, "true")
            : Append(spec.Attribute.Syntax()!.ArgumentList!.Arguments.Last(), ", Fair = true");
        Check(new FormulaSource(spec.Formula, argument), needsNoFairness, new SourceFix("Set Fair = true", change));
    }

    public void CheckCall(IInvocationOperation call, string formula, ArgumentSyntax argument)
    {
        var fair = call.Arguments.FirstOrDefault(other => other.Parameter?.Ordinal == 1);
        var change = fair is { IsImplicit: false, Syntax: ArgumentSyntax given }
            ? new TextChange(given.Expression.Span, "true")
            : Append(argument, ", fair: true");
        bool mayBeFair = fair?.Value.ConstantValue.Value is not false;
        Check(new FormulaSource(formula, argument.Expression), mayBeFair, new SourceFix("Pass fair: true", change));
    }

    static TextChange Append(SyntaxNode node, string text) => new(new TextSpan(node.Span.End, 0), text);

    void Check(FormulaSource source, bool fair, SourceFix makeFair)
    {
        if (model.Shape.Templates.Count == 0)
            return;

        var result = FormulaCompiler.Compile(source.Text, model.Shape, fair);
        foreach (var problem in result.Problems)
        {
            if (mayLackMembers && problem.Kind is FormulaProblemKind.UnknownName or FormulaProblemKind.FreeVariable)
                continue;
            var fix = problem.Kind == FormulaProblemKind.UnfairEventuality ? makeFair : source.Translate(problem.Fix);
            report(Catalogue.For(problem.Kind).At(source.Locate(problem.Range), problem.Message, fix));
        }

        foreach (var reading in result.Sentence.Readings().Distinct().OrderBy(reading => reading.Range.Start))
            effects.CheckProposition(model.Components[reading.Component], reading.Proposition, source.Locate(reading.Range));
    }
}
