// The lines on stderr that tell a person what a job did.

#ifndef TABSKETCH_TOOLS_CLI_SUMMARIES_H_
#define TABSKETCH_TOOLS_CLI_SUMMARIES_H_

#include "tabsketch/corpus/dedup_job.h"
#include "tabsketch/corpus/index_job.h"

namespace tabsketch::cli {

void say_summary(const corpus::DedupJob::Summary& summary,
                 const corpus::DedupJob& job);
void say_summary(const corpus::IndexJob::Summary& summary,
                 const corpus::ReadOptions& reading);
void say_summary(const corpus::QueryJob::Summary& summary,
                 const corpus::ReadOptions& reading);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_SUMMARIES_H_
