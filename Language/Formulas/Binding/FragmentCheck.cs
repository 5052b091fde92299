using PiisDsl.Language.Formulas.Parsing;
using PiisDsl.Language.Models;

namespace PiisDsl.Language.Formulas.Binding;

/// <summary>Finds what would put the negation normal form outside the logic, and eventualities that the silent step defeats.</summary>
internal sealed class FragmentCheck(ModelShape model, bool fair, bool hasFixedSize, List<FormulaProblem> problems)
{
    const string OnlyUniversal = "Only what holds of all agents and all paths carries over to every number of agents.";
    const string FixTheSize = "To check it for one number of agents, set Agents (in a call, agents:).";
    const string NegatedHere = "is negated here (by '!', the left of '->', or '<->'), which makes it existential";

    bool needsFairnessWarning = !fair;
    Syntax? whole;

    /// <summary>Under how many negations a node stands: an even number, an odd one, or both, as a side of <c>&lt;-&gt;</c> does.</summary>
    [Flags]
    enum Sign
    {
        Plain = 1,
        Negated = 2,
        Both = Plain | Negated,
    }

    public void Run(Syntax body, bool isNegated)
    {
        whole = body.Unbracketed;
        VisitState(body, isNegated ? Sign.Negated : Sign.Plain, isAssumed: false);
    }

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

    /// <param name="isAssumed">The node is part of a premise or of something existential, so the formula does not demand it.</param>
    /// <returns>The outermost temporal operator that no path quantifier in the node encloses.</returns>
    Syntax? Visit(Syntax node, Sign sign, bool isAssumed)
    {
        CheckTime(node, sign, isAssumed);
        if (!hasFixedSize)
            CheckUniversal(node, sign);
        isAssumed |= IsExistential(node, sign);
        if (node.Kind is SyntaxKind.Knows or SyntaxKind.Common)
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
        SyntaxKind.AllPaths or SyntaxKind.Knows or SyntaxKind.Common or SyntaxKind.ForAll => Sign.Plain,
        SyntaxKind.SomePath or SyntaxKind.Exists when sign == Sign.Both => Sign.Negated,
        _ => sign,
    };

    static bool IsExistential(Syntax node, Sign sign) => node.Kind == SyntaxKind.SomePath
        ? sign == Sign.Plain
        : sign == Sign.Negated && node.Kind is SyntaxKind.AllPaths or SyntaxKind.Knows or SyntaxKind.Common or SyntaxKind.ForAll;

    static bool ReadsOnlyNamedAgents(Syntax node) => node is AtomSyntax atom
        ? !atom.Left.IsWord("deadlock")
        : node is not QuantifierSyntax && Array.TrueForAll(node.Operands, ReadsOnlyNamedAgents);

    void CheckTime(Syntax node, Sign sign, bool isAssumed)
    {
        bool mayWarn = !isAssumed && needsFairnessWarning;
        switch (node.Kind)
        {
            case SyntaxKind.Next:
                Report(FormulaProblemKind.NextTime, node, "is a next-time operator. Those can count agents, by counting steps, so no small "
                    + "system could stand for the larger ones. Say it with G, F, U or R.");
                break;
            case SyntaxKind.Finally or SyntaxKind.Until when sign != Sign.Negated && mayWarn:
            case SyntaxKind.Globally or SyntaxKind.Release when sign != Sign.Plain && mayWarn:
                needsFairnessWarning = false;
                Report(FormulaProblemKind.UnfairEventuality, node, "demands here that something happens eventually, but without fairness "
                    + "the system may stop at any time, so it holds only if that has happened already. "
                    + "Set Fair = true (in a call, fair: true).");
                break;
        }
    }

    void CheckUniversal(Syntax node, Sign sign)
    {
        bool isPlain = sign != Sign.Negated, isNegated = sign != Sign.Plain;
        switch (node.Kind)
        {
            case SyntaxKind.AllPaths or SyntaxKind.SomePath when node.Token.Text is "AX" or "EX":
                // The X inside gets the error.
                break;
            case SyntaxKind.ForAll or SyntaxKind.Exists when node.IsPropositional:
                break;
            case SyntaxKind.SomePath when isPlain:
                string opposite = HasEquivalentOpposite(node) ? " Or state that it never happens, with Expect = Outcome.Fails." : "";
                Report(FormulaProblemKind.Existential, node, $"is existential: it asks for some path. {OnlyUniversal} "
                    + FixTheSize + opposite);
                break;
            case SyntaxKind.Exists when isPlain:
            case SyntaxKind.ForAll when isNegated:
                Report(FormulaProblemKind.Existential, node, "is existential here: it asks for some agent with a certain future or "
                    + $"knowledge. {OnlyUniversal} A quantifier reaches as far right as it can, so brackets may be missing. {FixTheSize}");
                break;
            case SyntaxKind.ForAll or SyntaxKind.Exists:
                Report(FormulaProblemKind.InnerQuantifier, node, "must be outermost, since a temporal or knowledge operator stands in it. "
                    + $"Bind its variables in the 'forall' at the start. {FixTheSize}");
                break;
            case SyntaxKind.AllPaths when isNegated:
                Report(FormulaProblemKind.Existential, node, $"{NegatedHere}. {OnlyUniversal} If brackets are missing, write "
                    + $"'AG (p -> q)'. {FixTheSize}");
                break;
            case SyntaxKind.Knows or SyntaxKind.Common when isNegated:
                Report(FormulaProblemKind.Existential, node, $"{NegatedHere}: it asks for some state that an agent thinks possible. "
                    + FixTheSize);
                break;
            case SyntaxKind.Common:
                Report(FormulaProblemKind.InnerQuantifier, node, $"ranges over the knowledge of all agents, named or not. {FixTheSize}");
                break;
        }
    }

    /// <summary>
    /// A failure needs only one size and one initial state. It stands for all of them if the whole formula is <c>EF p</c>, every
    /// system reaches what the smallest does, and there is one initial state.
    /// </summary>
    bool HasEquivalentOpposite(Syntax node) =>
        node == whole
        && node.Operands[0].Unbracketed is { Kind: SyntaxKind.Finally, Operands: [{ IsPropositional: true } goal] }
        && ReadsOnlyNamedAgents(goal)
        && model.Templates.All(template => template.InitialRoutine < 0)
        && Cutoff.Applies(null, new TransitionSystem(model));

    void Report(FormulaProblemKind kind, Syntax node, string complaint) =>
        problems.Add(new FormulaProblem(kind, node.Token.Range, $"'{node.Token.Text}' {complaint}"));
}
