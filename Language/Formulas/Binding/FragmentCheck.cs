using PiisDsl.Language.Formulas.Parsing;

namespace PiisDsl.Language.Formulas.Binding;

/// <summary>Finds what would put the negation normal form outside the logic, and eventualities that the silent step defeats.</summary>
internal sealed class FragmentCheck(bool fair, List<FormulaProblem> problems)
{
    const string OnlyUniversal = "Only what holds of all agents and all paths carries over to every number of agents.";

    bool needsFairnessWarning = !fair;

    /// <summary>Under how many negations a node stands: an even number, an odd one, or both, as a side of <c>&lt;-&gt;</c> does.</summary>
    [Flags]
    enum Sign
    {
        Plain = 1,
        Negated = 2,
        Both = Plain | Negated,
    }

    public void Run(Syntax body, bool isNegated) => VisitState(body, isNegated ? Sign.Negated : Sign.Plain, isAssumed: false);

    static Sign Flip(Sign sign) => sign == Sign.Both ? sign : sign ^ Sign.Both;

    static FormulaFix WrapInA(Syntax formula) => formula switch
    {
        { Kind: SyntaxKind.Globally or SyntaxKind.Finally } => new("Wrap in 'A'", TextEdit.Insert(formula.Range.Start, "A")),
        { Kind: SyntaxKind.Brackets } => new("Wrap in 'A'", TextEdit.Insert(formula.Range.Start, "A ")),
        _ => new("Wrap in 'A'", TextEdit.Insert(formula.Range.Start, "A ("), TextEdit.Insert(formula.Range.End, ")")),
    };

    void VisitState(Syntax formula, Sign sign, bool isAssumed)
    {
        if (Visit(formula, sign, isAssumed) is not { } path)
            return;
        string message = $"'{path.Token.Text}' speaks of one path, but no 'A' says which paths are meant. Wrap the formula in 'A (...)'.";
        var fix = sign == Sign.Plain ? WrapInA(formula) : null;
        problems.Add(new FormulaProblem(FormulaProblemKind.PathOutsideA, path.Token.Range, message, fix));
    }

    /// <param name="isAssumed">The node is part of a premise, so the formula does not demand it.</param>
    /// <returns>The outermost temporal operator that no path quantifier in the node encloses.</returns>
    Syntax? Visit(Syntax node, Sign sign, bool isAssumed)
    {
        CheckOperator(node, sign, isAssumed);
        if (node.Kind is SyntaxKind.Knows or SyntaxKind.ForAll or SyntaxKind.Exists)
        {
            VisitState(node.Operands[0], SignInside(node, sign), isAssumed);
            return null;
        }

        var path = node.Kind is SyntaxKind.Finally or SyntaxKind.Globally or SyntaxKind.Until or SyntaxKind.Release ? node : null;
        for (int index = 0; index < node.Operands.Length; index++)
        {
            bool isPremise = node.Kind == SyntaxKind.Implies && index == 0;
            var inside = isPremise ? Flip(sign) : SignInside(node, sign);
            var inner = Visit(node.Operands[index], inside, isAssumed || (isPremise && sign == Sign.Plain));
            path ??= inner;
        }

        return node.Kind is SyntaxKind.AllPaths or SyntaxKind.SomePath ? null : path;
    }

    // Inside a quantifier the sign is taken to be the right one, so that one misplaced negation is one error.
    static Sign SignInside(Syntax node, Sign sign) => node.Kind switch
    {
        SyntaxKind.Not => Flip(sign),
        SyntaxKind.Iff => Sign.Both,
        SyntaxKind.AllPaths or SyntaxKind.Knows or SyntaxKind.ForAll => Sign.Plain,
        SyntaxKind.SomePath or SyntaxKind.Exists when sign == Sign.Both => Sign.Negated,
        _ => sign,
    };

    void CheckOperator(Syntax node, Sign sign, bool isAssumed)
    {
        bool isPlain = sign != Sign.Negated, isNegated = sign != Sign.Plain;
        switch (node.Kind)
        {
            case SyntaxKind.Next:
                Report(FormulaProblemKind.NextTime, node, "is a next-time operator. Those can count agents, by counting steps, so no small "
                    + "system could stand for the larger ones. Say it with G, F, U or R.");
                break;
            case SyntaxKind.AllPaths or SyntaxKind.SomePath when node.Token.Text is "AX" or "EX":
                // The X inside gets the error.
                break;
            case SyntaxKind.SomePath when isPlain:
                Report(FormulaProblemKind.Existential, node, $"is existential: it asks for some path. {OnlyUniversal} "
                    + "To show that a state can be reached, state that it never is, with Expect = Outcome.Fails.");
                break;
            case SyntaxKind.Exists when isPlain:
            case SyntaxKind.ForAll when isNegated:
                Report(FormulaProblemKind.Existential, node, $"is existential here: it asks for some agent. {OnlyUniversal} "
                    + "State the opposite with one 'forall' at the start, and Expect = Outcome.Fails.");
                break;
            case SyntaxKind.ForAll or SyntaxKind.Exists:
                Report(FormulaProblemKind.InnerQuantifier, node, "must be outermost: inside a formula it could tell systems of different "
                    + "sizes apart. Bind all variables in one 'forall' at the start.");
                break;
            case SyntaxKind.AllPaths when isNegated:
                Report(FormulaProblemKind.Existential, node, $"is negated here (by '!', the left of '->', or '<->'), which makes it "
                    + $"existential. {OnlyUniversal} If brackets are missing, write 'AG (p -> q)'; "
                    + "otherwise put one 'A' around the whole, as in 'A (G p -> G q)'.");
                break;
            case SyntaxKind.Knows when isNegated:
                Report(FormulaProblemKind.Existential, node, "is negated here (by '!', the left of '->', or '<->'), which makes it "
                    + "existential: it asks for some state that the agent thinks possible. To show that an agent does not know, "
                    + "state that it does, with Expect = Outcome.Fails.");
                break;
            case SyntaxKind.Finally or SyntaxKind.Until when isPlain && !isAssumed && needsFairnessWarning:
            case SyntaxKind.Globally or SyntaxKind.Release when isNegated && !isAssumed && needsFairnessWarning:
                needsFairnessWarning = false;
                Report(FormulaProblemKind.UnfairEventuality, node, "demands here that something happens eventually, but without fairness "
                    + "the system may stop at any time, so it holds only if that has happened already. "
                    + "Set Fair = true (in a call, fair: true).");
                break;
        }
    }

    void Report(FormulaProblemKind kind, Syntax node, string complaint) =>
        problems.Add(new FormulaProblem(kind, node.Token.Range, $"'{node.Token.Text}' {complaint}"));
}
