using PiisDsl.Generator.Lowering.Awaits;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>One <c>switch</c>, as a statement or as an expression.</summary>
internal sealed class Switches(MethodTranslation translation) : Translator(translation)
{
    readonly Patterns patterns = new(translation);
    readonly List<Code> guards = [];

    public Code[] Expression(ISwitchExpressionOperation choice, Layout layout)
    {
        var subject = Expressions.SubjectOf(choice.Value);
        var cells = Steps.Merge(layout, give => Branches.FirstMatch(
            [.. choice.Arms.Select(arm => new Arm(Guarded(arm.Pattern, arm.Guard, subject), give(() => Expressions.Evaluate(arm.Value))))],
            new Throw(),
            layout as ScalarLayout));
        RequireSteadySubject();
        return cells;
    }

    public Code Statement(ISwitchOperation choice)
    {
        var subject = Expressions.SubjectOf(choice.Value);
        var end = Jumps.Define(choice.ExitLabel);
        var arms = new List<Arm>();
        var otherwise = Nothing;
        foreach (var section in choice.Cases)
        {
            var cases = section.Clauses.Where(clause => clause is not IDefaultCaseClauseOperation).ToList();
            var matches = AnyOf(cases.ConvertAll(clause => Case(clause, choice.Value, subject)));
            bool endsInBreak = section.Body is [.., IBranchOperation { BranchKind: BranchKind.Break }];
            var run = Statements.LowerAll(section.Body.Take(section.Body.Length - (endsInBreak ? 1 : 0)));
            if (cases.Count < section.Clauses.Length)
                otherwise = run;
            if (cases.Count > 0)
                arms.Add(new Arm(matches, run));
        }

        RequireSteadySubject();
        return end.Enclose(Branches.FirstMatch(arms, otherwise, null));
    }

    Code Case(ICaseClauseOperation clause, IOperation value, Binding subject) => Here.At(clause, () => clause switch
    {
        IPatternCaseClauseOperation label => Guarded(label.Pattern, label.Guard, subject),
        ISingleValueCaseClauseOperation label when label.Value.IsNullLiteral() => Not(Nullables.IsPresent(subject, value.Type)),
        ISingleValueCaseClauseOperation label => Patterns.Relates(Relation.Equal, subject, value.Type, label.Value),
        _ => throw Here.Unsupported(clause),
    });

    Code Guarded(IPatternOperation pattern, IOperation? guard, Binding subject)
    {
        var matches = patterns.Match(pattern, subject);
        if (guard is null)
            return matches;
        guards.Add(Expressions.Value(guard));
        return Both(matches, guards[^1]);
    }

    // The compiler may read a member once for all cases, before or after a guard has run.
    void RequireSteadySubject()
    {
        if (patterns.ReadsState && guards.Count > 0)
        {
            Here.Require(
                () => !guards.SelectMany(Linker.RunBy).Any(code => code is Store { Place: Field } || Suspension.IndexOf(code) is not null),
                "a 'when' that changes the state, in a switch whose patterns read it");
        }
    }
}
