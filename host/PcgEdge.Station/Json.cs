using System.Text.Json;
using System.Text.Json.Serialization;
using PcgEdge.Analysis;

namespace PcgEdge.Station;

/// <summary>The one JSON form of the database and the routes: camelCase fields, and enums as kebab-case codes.</summary>
internal static class Json
{
    public static JsonSerializerOptions Options { get; } = Configure(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.RespectNullableAnnotations = true;
        options.Converters.Add(new JsonStringEnumConverter<SoundKind>(allowIntegerValues: false));
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false));
        return options;
    }

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options);

    public static T Read<T>(string json) => JsonSerializer.Deserialize<T>(json, Options)!;

    /// <summary>An enum value as it is stored, sent and looked up in the translations.</summary>
    public static string Code(this Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static T FromCode<T>(string code)
        where T : struct, Enum => Enum.GetValues<T>().First(value => value.Code() == code);
}
