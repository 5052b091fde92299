using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Emit;

/// <summary>Writes a model's step program as a string.</summary>
internal static class ProgramEmitter
{
    const string MethodName = "StepProgram";

    public static string Call => $".Program({ProgramText.Format}, {MethodName})";

    public static void Write(CodeWriter writer, StepProgram program)
    {
        writer.Gap();
        writer.Line("// What the methods do, in the form that the verifier reads. Fields and procedures go by their numbers.");
        using var text = writer.Indent($"static string {MethodName}() => @\"");
        writer.Lines(ProgramText.Write(program).Replace("\"", "\"\"").Split('\n'));
        writer.Append("\";");
    }
}
