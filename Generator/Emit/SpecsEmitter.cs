using PiisDsl.Language.Formulas;

namespace PiisDsl.Generator.Emit;

/// <summary>Writes the <c>Specs</c> class. The documentation of each spec gives its cutoff and its reduced instance.</summary>
internal static class SpecsEmitter
{
    /// <param name="model">An expression for the model.</param>
    public static void Write(CodeWriter writer, CompiledModel compiled, string model)
    {
        writer.BeginGenerated($"The specs of {compiled.Reading.Type.Name}.");
        using var specs = writer.Block($"public static class {GeneratedNames.Specs}");
        var system = new TransitionSystem(compiled.Reading.Shape);
        for (int index = 0; index < compiled.Specs.Count; index++)
        {
            var (spec, formula) = compiled.Specs[index];
            writer.Gap();
            writer.Line($"/// <summary><c>{Code.Xml(spec.Formula)}</c></summary>");
            if (spec.Agents is { } agents)
            {
                writer.Line($"/// <remarks>It is checked for exactly {Code.Count(agents, "agent")}.</remarks>");
            }
            else if (formula?.Sentence is { } sentence)
            {
                writer.Line("/// <remarks>");
                if (system.Shape.Templates.All(template => template.Arrangement == Arrangement.None))
                    writer.Line($"/// <para>Reduced instance: <c>{Code.Xml(ReducedInstance.Describe(sentence, system.Shape))}</c></para>");
                writer.Line($"/// <para>{DescribeCutoff(sentence, system, spec.Fair)}</para>");
                writer.Line("/// </remarks>");
            }

            writer.Line($"public static global::PiisDsl.Specification {Code.Identifier(spec.Name)} => {model}.Specs[{index}];");
        }
    }

    /// <summary>The spec's attribute as an expression, since the runtime does not use reflection.</summary>
    public static string Creation(SpecReading spec)
    {
        var options = spec.Attribute.NamedArguments.Select(option => option.Key).Distinct().Select(name => spec.Attribute.Named(name) switch
        {
            true => $"{name} = true",
            int outcome and (1 or 2) when name == "Expect" =>
                $"{name} = global::PiisDsl.Outcome.{(outcome == 1 ? "Fails" : "Inconclusive")}",
            int limit and > 0 when name != "Expect" => $"{name} = {limit}",
            _ => null,
        }).OfType<string>().ToList();
        string creation = $"new global::PiisDsl.SpecAttribute({Code.Literal(spec.Name)}, {Code.Literal(spec.Formula)})";
        return options.Count == 0 ? creation : $"{creation} {{ {string.Join(", ", options)} }}";
    }

    static string DescribeCutoff(Sentence sentence, TransitionSystem model, bool fair)
    {
        if (Cutoff.For(sentence, model, fair) is not { } agents)
        {
            return Cutoff.Applies(sentence, model)
                ? "No cutoff, because fairness puts no bound on the agents that a counterexample to this formula may need."
                : "No cutoff, because one agent can matter to another: a proof for every size comes from an abstraction.";
        }

        string size = agents.Length == 1
            ? Code.Count(agents[0], "agent")
            : string.Join(", ", agents.Select((count, template) => $"{count} of {model.Shape.Templates[template].Name}"));
        return $"Cutoff{(fair ? " under fairness" : "")}: {size}. No larger system needs to be checked.";
    }
}
