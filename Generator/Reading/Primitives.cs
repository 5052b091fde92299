namespace PiisDsl.Generator.Reading;

/// <summary>The types of .NET that cannot be state themselves, but of which a code fix can add a model to the project.</summary>
internal static class Primitives
{
    /// <summary>The file that all the others need.</summary>
    public const string Cancellation = "CancellationTokenSourceModel";

    public const string RealToken = "CancellationToken";
    public const string Token = "CancellationTokenModel";

    /// <summary>The name of the file that has the model of a type; null if there is none.</summary>
    public static string? FileOf(ITypeSymbol type) => type is not INamedTypeSymbol ? null : type.DottedName() switch
    {
        "System.Threading.SemaphoreSlim" => "SemaphoreSlimModel",
        "System.Threading.CancellationTokenSource" or "System.Threading.CancellationToken" => Cancellation,
        "System.Threading.Tasks.TaskCompletionSource" => "TaskCompletionSourceModel",
        "System.Threading.Channels.Channel" or "System.Threading.Channels.ChannelReader" or "System.Threading.Channels.ChannelWriter" =>
            "ChannelModel",
        _ => null,
    };

    /// <summary>The name of the class that takes the place of a type which has a file.</summary>
    public static string ModelOf(ITypeSymbol type) => type.Name == RealToken ? Token : FileOf(type)!;
}
