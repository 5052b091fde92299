using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Evaluation.Running;

namespace PiisDsl.Generator.Evaluation.Translation;

internal sealed partial class Translator
{
    static Code FirstMatch(List<Arm> arms, Code otherwise) => () =>
    {
        foreach (var arm in arms)
        {
            if (arm.Matches() == 1)
                return arm.Body();
        }

        return otherwise();
    };

    Code SwitchExpression(ISwitchExpressionOperation choice, Func<IOperation, Code> translateArm) => Test(choice.Value, input =>
    {
        var arms = new List<Arm>();
        foreach (var arm in choice.Arms)
            arms.Add(new Arm(Guarded(arm.Pattern, arm.Guard, input), translateArm(arm.Value)));
        return FirstMatch(arms, Throw());
    });

    Code SwitchStatement(ISwitchOperation choice)
    {
        int exit = JumpTo(choice.ExitLabel);
        var run = Test(choice.Value, input => Sections(choice, input));
        return () =>
        {
            run();
            execution.Land(exit);
            return 0;
        };
    }

    Code Sections(ISwitchOperation choice, Cell[] input)
    {
        var arms = new List<Arm>();
        var otherwise = Nothing;
        foreach (var section in choice.Cases)
        {
            var body = Statements(section.Body);
            foreach (var clause in section.Clauses)
            {
                if (clause is IDefaultCaseClauseOperation)
                    otherwise = body;
                else
                    arms.Add(new Arm(Case(clause, choice.Value, input), body));
            }
        }

        return FirstMatch(arms, otherwise);
    }

    Code Case(ICaseClauseOperation clause, IOperation subject, Cell[] input) => clause switch
    {
        IPatternCaseClauseOperation label => Guarded(label.Pattern, label.Guard, input),
        ISingleValueCaseClauseOperation label when input is [var cell] =>
            Comparison(BinaryOperatorKind.Equals, ScalarOf(subject), () => cell.Value, Value(label.Value)),
        _ => throw Unsupported(clause),
    };

    Code Guarded(IPatternOperation pattern, IOperation? guard, Cell[] input) =>
        guard is null ? Pattern(pattern, input) : Both(Pattern(pattern, input), Value(guard));

    sealed record Arm(Code Matches, Code Body);
}
