using PiisDsl.Tests.Reference;

namespace PiisDsl.Tests.Conformance;

/// <summary>Writes a conformance case as the C# that a user would have written for it.</summary>
internal static class CaseSource
{
    public static string Of(ConformanceCase known)
    {
        var environment = known.Model.Environment;
        var template = known.Model.Templates.Single();
        string specs = string.Join('\n', known.Specs.Select((spec, index) =>
            $"""[Spec("Spec{index}", "{spec.Formula}", Fair = {(spec.Fair ? "true" : "false")})]"""));

        // A template finds its environment through an action that takes it. Where none does, a composition must list it.
        bool needsComposition = environment is not null && !template.Routines.Any(routine => routine.UsesEnvironment);
        string composition =
            $"[Composition(typeof({template.Name}), typeof({environment?.Name}))] public partial class {template.Name}System;";
        return $"""
            using PiisDsl;

            {specs}
            {(needsComposition ? composition : "")}
            [Template] {Class(template, environment)}
            {(environment is null ? "" : $"[Environment] {Class(environment, null)}")}
            """;
    }

    static string Class(TableComponent component, TableComponent? environment) => $$"""
        public partial class {{component.Name}}
        {
            [Between(0, {{component.States - 1}})] public int State { get; set; }

        {{string.Join('\n', component.Propositions.Select(Proposition))}}

        {{string.Join('\n', component.Routines.Select(routine => Method(routine, environment)))}}
        }
        """;

    static string Proposition(TableProposition proposition)
    {
        var tests = proposition.Values.Index().Where(state => state.Item == 1).Select(state => $"State == {state.Index}");
        return $"    public bool {proposition.Name} => {string.Join(" || ", tests.DefaultIfEmpty("false"))};";
    }

    static string Method(TableRoutine routine, TableComponent? environment)
    {
        string arguments = routine.Answers is { } action ? $"(nameof({action.Split('.')[1]}))"
            : routine.Optional ? "(Optional = true)" : "";
        var cases = routine.Moves.Select(move => routine.UsesEnvironment
            ? $"case {move.From} when shared.State == {move.EnvironmentFrom}: (State, shared.State) = ({move.To}, {move.EnvironmentTo});"
            : $"case {move.From}: State = {move.To};");
        return $$"""
                [{{routine.Role}}{{arguments}}]
                bool {{routine.Name}}({{(routine.UsesEnvironment ? $"{environment!.Name} shared" : "")}})
                {
                    switch (State)
                    {
                        {{string.Join("\n            ", cases.Select(line => $"{line} return true;"))}}
                        default: return false;
                    }
                }
            """;
    }
}
