using Microsoft.Data.Sqlite;

namespace PcgEdge.Station;

/// <summary>Words for the log. An exception's message may quote a name or a file that a user gave, so it is left out.</summary>
internal static class Faults
{
    public static string Describe(Exception failure) => failure switch
    {
        RefusedException { InnerException: SqliteException sqlite } refused => $"{refused.Refusal.Code()} (SQLite error {sqlite.SqliteExtendedErrorCode})",
        RefusedException refused => refused.Refusal.Code(),
        _ => $"{failure.GetType().Name} in {failure.TargetSite?.DeclaringType?.Name}.{failure.TargetSite?.Name}",
    };
}
