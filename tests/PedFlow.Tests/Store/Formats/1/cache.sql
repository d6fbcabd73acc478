PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE IF NOT EXISTS "__EFMigrationsHistory" (
    "MigrationId" TEXT NOT NULL CONSTRAINT "PK___EFMigrationsHistory" PRIMARY KEY,
    "ProductVersion" TEXT NOT NULL
);
INSERT INTO __EFMigrationsHistory VALUES('20261221125306_Initial','10.0.15');
CREATE TABLE IF NOT EXISTS "Results" (
    "Key" TEXT NOT NULL CONSTRAINT "PK_Results" PRIMARY KEY,
    "Result" TEXT NOT NULL,
    "Checksum" TEXT NOT NULL
);
INSERT INTO Results VALUES('ea8bcb96cb85c44966afce16ac6cbe538d4280ba280a60cfcc70e931608e9b7f','{"outputs": {".csv": "40b3656e6635c4f4cf899d08cfc70f2b907e5a2921b53a3977f728059e18af22"}, "summary": {"centre_left": 14, "centre_right": 6, "mass_left": 2, "mass_right": 2, "peak_left": 0.5, "peak_right": 0.5}}','92bc302d39cb');
INSERT INTO Results VALUES('6dc2bc3a416bb66fbcb63c60710713873e45f5b8513fff65c1bdafe986b3f833','{"outputs": {".csv": "2c3bdd9b756cda42b9165b100244b921bc5e782ba2a32c1b34b3c46a35935a19"}, "summary": {"centre_left": 11.601607937757965, "centre_right": 8.398392062242028, "mass_left": 2, "mass_right": 2.000000000000001, "peak_left": 0.4116154357726557, "peak_right": 0.4116154357726557}}','c81b37d1b132');
INSERT INTO Results VALUES('7cc79ea4dd7889f45a2536283db2c926427f0ec6a6d00b17e724eab2375b7a91','{"outputs": {".csv": "6b7451157ab88d6ed7123505aae778131a786d2690632dfa1ebafc3985cfb3e1"}, "summary": {"centre_left": 11.509541984732826, "centre_right": 8.55478589420655, "mass_left": 1.9649999999999999, "mass_right": 1.9849999999999999, "peak_left": 0.47, "peak_right": 0.43}}','a15f6b7543f2');
INSERT INTO Results VALUES('d3c488672ce51d48f4e7f1a9f287ed8f300137135f1cb77142544c313cbad7fc','{"outputs": {".csv": "cee3aa9e95fd7f513978c8985be7e6e91d20467271a64dc90dbcb6c06295a4ac"}, "summary": {"centre_left": 11.552523699090548, "centre_right": 8.44747630090945, "mass_left": 2.000000000000001, "mass_right": 2.0000000000000004, "peak_left": 0.3864314900013138, "peak_right": 0.3864314900013138}}','11b17046b73d');
CREATE TABLE IF NOT EXISTS "RunStages" (
    "RunId" INTEGER NOT NULL,
    "VersionId" INTEGER NOT NULL,
    "State" TEXT NOT NULL,
    "Reason" TEXT NULL,
    "Seconds" REAL NOT NULL,
    CONSTRAINT "PK_RunStages" PRIMARY KEY ("RunId", "VersionId")
);
INSERT INTO RunStages VALUES(1,2556223183281977138,'ran','never run',0.018141399999999998499);
INSERT INTO RunStages VALUES(1,4761865323630028590,'ran','never run',0.062716400000000005476);
INSERT INTO RunStages VALUES(1,-8145835561104867469,'ran','never run',0.065635299999999993647);
INSERT INTO RunStages VALUES(2,2556223183281977138,'cached',NULL,0.0);
INSERT INTO RunStages VALUES(2,-8145835561104867469,'cached',NULL,0.0);
INSERT INTO RunStages VALUES(2,-7118248845284115770,'ran','epsilon 0.5 → 0.7',0.054307800000000003293);
CREATE TABLE IF NOT EXISTS "Runs" (
    "Id" INTEGER NOT NULL CONSTRAINT "PK_Runs" PRIMARY KEY AUTOINCREMENT,
    "Command" TEXT NOT NULL,
    "Pipeline" TEXT NOT NULL,
    "Patterns" TEXT NOT NULL,
    "Overrides" TEXT NOT NULL,
    "Seed" TEXT NOT NULL,
    "Executor" TEXT NOT NULL,
    "Jobs" INTEGER NOT NULL,
    "Version" TEXT NOT NULL,
    "Code" TEXT NOT NULL,
    "GitCommit" TEXT NULL,
    "GitDirty" INTEGER NULL,
    "Runtime" TEXT NOT NULL,
    "Os" TEXT NOT NULL,
    "Cpu" TEXT NOT NULL,
    "Started" TEXT NOT NULL,
    "Finished" TEXT NULL,
    "Outcome" TEXT NULL,
    "Process" TEXT NOT NULL
);
INSERT INTO Runs VALUES(1,'reproduce-all','pipeline','','[]','7','local',2,'1.0.0','57755ed393f31446b426bb09c2a0efd8afe1421265d8b2928a4efe5f268144d3',NULL,NULL,'.NET 10.0.12','Debian GNU/Linux 12 (bookworm) (linux-x64)','AMD EPYC (2 cores, 512-bit vectors)','2026-12-21T15:15:47.647Z','2026-12-21T15:15:47.799Z','done','.tmp-1abf0200a83948658a6e8cd8d445c39b');
INSERT INTO Runs VALUES(2,'run','pipeline','','["epsilon=0.7"]','7','local',2,'1.0.0','57755ed393f31446b426bb09c2a0efd8afe1421265d8b2928a4efe5f268144d3',NULL,NULL,'.NET 10.0.12','Debian GNU/Linux 12 (bookworm) (linux-x64)','AMD EPYC (2 cores, 512-bit vectors)','2026-12-21T15:15:48.124Z','2026-12-21T15:15:48.247Z','done','.tmp-e8188fa5876d4323b82bd6f08c530286');
CREATE TABLE IF NOT EXISTS "StageVersions" (
    "Id" INTEGER NOT NULL CONSTRAINT "PK_StageVersions" PRIMARY KEY,
    "StageId" TEXT NOT NULL,
    "Kind" TEXT NOT NULL,
    "Settings" TEXT NOT NULL,
    "Inputs" TEXT NOT NULL,
    "Files" TEXT NOT NULL,
    "Code" TEXT NULL,
    "Key" TEXT NULL,
    "Result" TEXT NULL
);
INSERT INTO StageVersions VALUES(-8145835561104867469,'ca','ca-ensemble','{"cells": 40, "initial": "start", "method": "exact", "replicas": 100, "seed": 7, "speeds": {"a": 2, "c0": 1}, "times": [0, 4]}','{"start": "b5edcfcebd57b277c2c2b3c368e0a08a711efb8a5b5ea4125850bfc094753fbd"}','{}','714f95333ecc048de0ff91f45570cbe7ab75fd7bc6020136f547c2412862e43a','7cc79ea4dd7889f45a2536283db2c926427f0ec6a6d00b17e724eab2375b7a91','{"outputs": {".csv": "6b7451157ab88d6ed7123505aae778131a786d2690632dfa1ebafc3985cfb3e1"}, "summary": {"centre_left": 11.509541984732826, "centre_right": 8.55478589420655, "mass_left": 1.9649999999999999, "mass_right": 1.9849999999999999, "peak_left": 0.47, "peak_right": 0.43}}');
INSERT INTO StageVersions VALUES(-7118248845284115770,'pde','pde','{"cells": 40, "cfl": 0.5, "epsilon": 0.7, "initial": "start", "speeds": {"a": 2, "c0": 1}, "theta": 1, "times": [0, 4]}','{"start": "b5edcfcebd57b277c2c2b3c368e0a08a711efb8a5b5ea4125850bfc094753fbd"}','{}','714f95333ecc048de0ff91f45570cbe7ab75fd7bc6020136f547c2412862e43a','d3c488672ce51d48f4e7f1a9f287ed8f300137135f1cb77142544c313cbad7fc','{"outputs": {".csv": "cee3aa9e95fd7f513978c8985be7e6e91d20467271a64dc90dbcb6c06295a4ac"}, "summary": {"centre_left": 11.552523699090548, "centre_right": 8.44747630090945, "mass_left": 2.000000000000001, "mass_right": 2.0000000000000004, "peak_left": 0.3864314900013138, "peak_right": 0.3864314900013138}}');
INSERT INTO StageVersions VALUES(2556223183281977138,'start','initial-data','{"left": {"blocks": [{"density": 0.5, "from": 12, "to": 16}]}, "length": 20, "right": {"blocks": [{"density": 0.5, "from": 4, "to": 8}]}, "seed": 7}','{}','{}','714f95333ecc048de0ff91f45570cbe7ab75fd7bc6020136f547c2412862e43a','ea8bcb96cb85c44966afce16ac6cbe538d4280ba280a60cfcc70e931608e9b7f','{"outputs": {".csv": "40b3656e6635c4f4cf899d08cfc70f2b907e5a2921b53a3977f728059e18af22"}, "summary": {"centre_left": 14, "centre_right": 6, "mass_left": 2, "mass_right": 2, "peak_left": 0.5, "peak_right": 0.5}}');
INSERT INTO StageVersions VALUES(4761865323630028590,'pde','pde','{"cells": 40, "cfl": 0.5, "epsilon": 0.5, "initial": "start", "speeds": {"a": 2, "c0": 1}, "theta": 1, "times": [0, 4]}','{"start": "b5edcfcebd57b277c2c2b3c368e0a08a711efb8a5b5ea4125850bfc094753fbd"}','{}','714f95333ecc048de0ff91f45570cbe7ab75fd7bc6020136f547c2412862e43a','6dc2bc3a416bb66fbcb63c60710713873e45f5b8513fff65c1bdafe986b3f833','{"outputs": {".csv": "2c3bdd9b756cda42b9165b100244b921bc5e782ba2a32c1b34b3c46a35935a19"}, "summary": {"centre_left": 11.601607937757965, "centre_right": 8.398392062242028, "mass_left": 2, "mass_right": 2.000000000000001, "peak_left": 0.4116154357726557, "peak_right": 0.4116154357726557}}');
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('Runs',2);
CREATE INDEX "IX_StageVersions_StageId" ON "StageVersions" ("StageId");
COMMIT;
PRAGMA user_version = 1;
